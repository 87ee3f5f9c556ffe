package capa.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import capa.random.Draws;
import capa.scene.Complex;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ColumnFftTest {
  @Property(tries = 40, seed = "8")
  void bothTwinsGiveTheFourierSums(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 6) int stages,
      @ForAll @IntRange(min = 1, max = 40) int columns) {
    ComplexMatrix given = new Draws(seed, Draws.Purpose.NOISE).gaussians(1 << stages, columns);
    ColumnFft transform = new ColumnFft(given.rows());
    float[][][] scalar = transformed(transform, given, false);
    assertThat(transformed(transform, given, true)).isDeepEqualTo(scalar);
    for (int row = 0; row < given.rows(); row++) {
      for (int column = 0; column < columns; column++) {
        Complex sum = new Complex(-scalar[0][row][column], -scalar[1][row][column]);
        for (int i = 0; i < given.rows(); i++) {
          Complex turn = Complex.polar(1, -2 * Math.PI * i * transform.frequency(row));
          sum = sum.plus(given.get(i, column).times(turn));
        }
        assertThat(sum.absSquared()).isLessThan(1e-9);
      }
    }
  }

  private static float[][][] transformed(
      ColumnFft transform, ComplexMatrix given, boolean vectors) {
    float[][][] parts = new float[2][given.rows()][given.columns()];
    for (int i = 0; i < given.re().length; i++) {
      parts[0][i / given.columns()][i % given.columns()] = (float) given.re()[i];
      parts[1][i / given.columns()][i % given.columns()] = (float) given.im()[i];
    }
    transform.apply(parts[0], parts[1], vectors);
    return parts;
  }
}
