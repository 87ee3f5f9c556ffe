package capa.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.random.Draws;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** The loops over long rows, against plain matrix products and against their twins. */
class RowsTest {
  @Property(tries = 60, seed = "4")
  void bilinearMaps(@ForAll long seed, @ForAll @IntRange(min = 1, max = 20) int size) {
    Draws draws = new Draws(seed, Draws.Purpose.NOISE);
    List<ComplexMatrix> lefts = new ArrayList<>();
    List<ComplexMatrix> rights = new ArrayList<>();
    Batch left = new Batch(size * size);
    Batch right = new Batch(size);
    for (int lane = 0; lane < Batch.LANES; lane++) {
      lefts.add(draws.gaussians(size, size));
      rights.add(draws.gaussians(size, 1));
      left.set(0, size * size, lane, lefts.get(lane).re(), 0, lefts.get(lane).im(), 0);
      right.set(0, size, lane, rights.get(lane).re(), 0, rights.get(lane).im(), 0);
    }
    BilinearMap map =
        new BilinearMap(
            size,
            (i, terms) -> {
              for (int j = 0; j < size; j++) {
                terms.add(i * size + j, false, j);
                terms.add(j * size + i, true, j);
              }
            });
    Batch scalar = map.newResult();
    Batch vector = map.newResult();
    map.apply(left, right, scalar, false);
    map.apply(left, right, vector, true);

    assertThat(vector.values).isEqualTo(scalar.values);
    for (int lane = 0; lane < Batch.LANES; lane++) {
      ComplexMatrix matrix = lefts.get(lane).plus(1, lefts.get(lane).adjoint());
      ComplexMatrix error = matrix.times(rights.get(lane)).times(-1);
      scalar.addTo(lane, error.re(), 0, error.im(), 0);
      assertThat(error.normSquared()).isLessThan(1e-24);
    }
  }

  @Property(tries = 40, seed = "4")
  void dotProducts(@ForAll long seed, @ForAll @IntRange(max = 300) int length) {
    double[] a = new Random(seed).doubles(length).toArray();
    double[] b = new Random(seed + 1).doubles(length).toArray();
    int end = length / RealVectors.LANES * RealVectors.LANES;
    assertThat(VectorDot.sum(a, b, end)).isEqualTo(RealVectors.sum(a, b, end));
    assertThat(RealVectors.dot(a, b))
        .isCloseTo(IntStream.range(0, length).mapToDouble(i -> a[i] * b[i]).sum(), within(1e-12));
  }

  @Property(tries = 40, seed = "4")
  void rowBlocks(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 5) int rows,
      @ForAll @IntRange(min = 1, max = 40) int width) {
    Draws draws = new Draws(seed, Draws.Purpose.NOISE);
    ComplexMatrix wider = draws.gaussians(rows, width + 5);
    ComplexMatrix right = draws.gaussians(width, width);
    ComplexMatrix taken = wider.block(0, rows, 3, width);
    RowBlock block = new RowBlock(rows, width);
    block.load(wider, 3);
    ComplexMatrix gram = draws.gaussians(width, width);
    block.gram(gram);
    block.timesConjugate(right, wider, 2);

    assertThat(gram.plus(-1, taken.adjoint().times(taken)).normSquared()).isLessThan(1e-22);
    assertThat(
            wider.block(0, rows, 2, width).plus(-1, taken.times(right.conjugate())).normSquared())
        .isLessThan(1e-22);
  }

  @Property(tries = 30, seed = "4")
  void columnsAsRows(
      @ForAll @IntRange(min = 1, max = 9) int rows,
      @ForAll @IntRange(min = 1, max = 70) int columns) {
    ComplexMatrix values = new Draws(0, Draws.Purpose.NOISE).gaussians(rows, columns);
    assertThat(Stacks.of(Stacks.columnsAsRows(values))).isEqualTo(values.transpose());
  }

  /** A row of one column fills no vector, and so takes the scalar loop. */
  @Property(tries = 40, seed = "4")
  void floatRows(@ForAll long seed, @ForAll @IntRange(min = 1, max = 50) int columns) {
    Random random = new Random(seed);
    float[][] given = new float[4][columns];
    for (float[] row : given) {
      IntStream.range(0, columns).forEach(j -> row[j] = (float) random.nextGaussian());
    }
    float[] sums = new float[columns];
    float highest = powers(given, sums);
    assertThat(IntStream.range(0, columns).mapToDouble(j -> sums[j]).max()).hasValue(highest);
    for (int j = 0; j < columns; j++) {
      float[][] column = {{given[0][j]}, {given[1][j]}, {given[2][j]}, {given[3][j]}};
      assertThat(powers(column, new float[1])).isEqualTo(sums[j]);
      double size = Math.hypot(given[0][j], given[1][j]) * Math.hypot(given[2][j], given[3][j]);
      assertThat(Math.sqrt(sums[j] / 2)).isCloseTo(size, within(1e-5));
    }
  }

  /** Twice the power of a product that is turned through some angle. */
  private static float powers(float[][] given, float[] sums) {
    float[] re = new float[sums.length];
    float[] im = new float[sums.length];
    FloatRows.multiply(
        Arrays.copyOf(given, 2), Arrays.copyOfRange(given, 2, 4), 0.6f, 0.8f, re, im);
    FloatRows.addPower(re, im, 0, sums);
    return FloatRows.addPower(re, im, 1, sums);
  }
}
