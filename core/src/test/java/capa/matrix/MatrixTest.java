package capa.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.random.Draws;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

class MatrixTest {
  private static ComplexMatrix random(long seed, int rows, int columns) {
    return new Draws(seed, Draws.Purpose.NOISE).gaussians(rows, columns);
  }

  @Property(tries = 100, seed = "5")
  void theLargestEigenvalueIsThatOfAKnownSpectrum(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 40) int size,
      @ForAll @IntRange(min = -200, max = 200) int exponent,
      @ForAll boolean diagonal) {
    ComplexMatrix vectors =
        diagonal
            ? ComplexMatrix.identity(size)
            : random(seed, size, size).times(0.1 / size).plus(1, ComplexMatrix.identity(size));
    ComplexMatrix unitary =
        vectors.times(Whitening.of(vectors.adjoint().times(vectors), 0).matrix());
    // Whole numbers give repeated eigenvalues, zeros, and spectra that are all negative.
    int[] values = new Random(seed).ints(size, -5, 4).toArray();
    double scale = Math.pow(10, exponent);
    ComplexMatrix spectrum = new ComplexMatrix(size, size);
    IntStream.range(0, size).forEach(i -> spectrum.re()[i * size + i] = scale * values[i]);
    assertThat(
            Hermitian.largestEigenvalue(unitary.times(spectrum).times(unitary.adjoint())) / scale)
        .isCloseTo(Arrays.stream(values).max().orElseThrow(), within(1e-12));
  }

  @Property(tries = 40, seed = "5")
  void whiteningFindsTheRankAndMakesTheGramMatrixTheIdentity(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 20) int rank,
      @ForAll @IntRange(max = 5) int dependent) {
    ComplexMatrix vectors = random(seed, rank, rank + dependent);
    ComplexMatrix gram = vectors.adjoint().times(vectors);
    Whitening whitening = Whitening.of(gram, Whitening.INDEPENDENT);
    assertThat(whitening.rank()).isEqualTo(rank);
    assertThat(
            whitening
                .matrix()
                .adjoint()
                .times(gram)
                .times(whitening.matrix())
                .plus(-1, ComplexMatrix.identity(rank))
                .normSquared())
        .isLessThan(1e-18);
  }

  @Property(tries = 20, seed = "5")
  void aPanelsTwinsAgreeToTheLastBit(
      @ForAll long seed, @ForAll @IntRange(min = 9, max = 50) int size) {
    int width = RealMatrix.paddedWidth(size);
    ComplexMatrix panels = random(seed, Multiply.PANEL, width);
    double[] vector = random(seed + 1, size, width).re();
    double[] scalar = vector.clone();
    new Multiply(panels.re(), 1, width, panels.im(), vector, width).runPanel(size, Multiply.PANEL);
    new Multiply(panels.re(), 1, width, panels.im(), scalar, width)
        .scalar(0, size, 0, Multiply.PANEL, width);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        assertThat(vector[i * width + j]).isEqualTo(scalar[i * width + j]);
      }
    }
  }

  @Property(tries = 40, seed = "5")
  void theSquaredInverseAgreesWithEjml(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 70) int size) {
    DMatrixRMaj root = DMatrixRMaj.wrap(size + 3, size, random(seed, size + 3, size).re());
    DMatrixRMaj matrix = CommonOps_DDRM.multTransA(root, root, null);
    int first = size / 3;
    InverseTrace solver = new InverseTrace(size);
    DMatrixRMaj tail =
        CommonOps_DDRM.extract(
            Symmetric.invert(matrix).orElseThrow().matrix(), first, size, 0, size);
    DMatrixRMaj expected = CommonOps_DDRM.multTransA(tail, tail, null);
    // Twice, since the workspace is reused.
    for (int round = 0; round < 2; round++) {
      for (int i = 0; i < size; i++) {
        System.arraycopy(matrix.data, i * size, solver.matrix(), i * solver.stride(), i + 1);
      }
      assertThat(
              solver.solve(first)
                  / CommonOps_DDRM.trace(
                      CommonOps_DDRM.extract(tail, 0, size - first, first, size)))
          .isCloseTo(1, within(1e-10));
      for (int i = 0; i < size; i++) {
        for (int j = 0; j <= i; j++) {
          assertThat(solver.gradient()[i * solver.stride() + j])
              .isCloseTo(expected.get(i, j), within(1e-10 * CommonOps_DDRM.trace(expected)));
        }
      }
    }
  }

  @Property(tries = 100, seed = "5")
  void theAssignmentIsAsCheapAsAnExhaustiveSearch(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 6) int rows,
      @ForAll @IntRange(max = 6) int columns) {
    Random random = new Random(seed);
    double[][] cost =
        Stream.generate(() -> random.doubles(columns).toArray())
            .limit(rows)
            .toArray(double[][]::new);
    int[] chosen = Assignment.minimumCost(cost);
    assertThat(Arrays.stream(chosen).filter(column -> column >= 0).distinct())
        .hasSize(Math.min(rows, columns));
    double total =
        IntStream.range(0, rows)
            .filter(row -> chosen[row] >= 0)
            .mapToDouble(row -> cost[row][chosen[row]])
            .sum();
    assertThat(total).isCloseTo(exhaustive(cost, 0, 0, Math.max(0, rows - columns)), within(1e-12));
  }

  private static double exhaustive(double[][] cost, int row, int used, int skips) {
    if (row == cost.length) {
      return 0;
    }
    double best = skips > 0 ? exhaustive(cost, row + 1, used, skips - 1) : Double.POSITIVE_INFINITY;
    for (int column = 0; column < cost[row].length; column++) {
      if ((used >> column & 1) == 0) {
        best =
            Math.min(
                best, cost[row][column] + exhaustive(cost, row + 1, used | 1 << column, skips));
      }
    }
    return best;
  }

  @Property(tries = 60, seed = "5")
  void theProductsTwinsAgreeToTheLastBit(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 11) int rows,
      @ForAll @IntRange(min = 1, max = 9) int depth,
      @ForAll @IntRange(min = 1, max = 41) int width) {
    double[] a = random(seed, rows, depth).re();
    double[] b = random(seed + 1, depth, width).re();
    double[] scalar = random(seed + 2, rows, width).re();
    double[] vector = scalar.clone();
    new Multiply(a, depth, 1, b, scalar, width).scalar(0, rows, 0, depth, width);
    Multiply.add(a, b, vector, rows, depth, width);
    assertThat(vector).isEqualTo(scalar);
  }
}
