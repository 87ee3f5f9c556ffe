package capa.estimation.fit;

import capa.bound.SchurComplement;
import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import capa.scene.Complex;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The Gauss-Newton equations of a fit, summed over the groups of samples that have gains of their
 * own.
 */
final class NormalEquations {
  final Unknowns unknowns;

  /** The target of each complex column. */
  private final int[] owners;

  private final ComplexMatrix information;
  private final ComplexMatrix gradient;

  /** The diagonal of the information as it would be if the gains were known. */
  private final double[] unprojected;

  /** For each pair of targets, the size of the inner product of their echoes at unit gain. */
  private final double[] overlaps;

  private final double[] echoEnergies;
  private final double[] uniqueEnergies;
  private final ComplexMatrix middleGains;
  private double residualEnergy;

  NormalEquations(Unknowns unknowns, int targets) {
    this.unknowns = unknowns;
    owners = unknowns.owners();
    information = new ComplexMatrix(owners.length, owners.length);
    gradient = new ComplexMatrix(1, owners.length);
    unprojected = new double[owners.length];
    overlaps = new double[targets * targets];
    echoEnergies = new double[targets];
    uniqueEnergies = new double[targets];
    middleGains = new ComplexMatrix(1, targets);
  }

  /**
   * Adds one group.
   *
   * @param gains a row for each set of gains, and a column for each target
   * @param gram that of the targets' echoes at unit gain
   * @param products those of the residual with the projected columns, in a row for each set
   * @param middle whether it is the group in the middle of the band
   */
  void add(
      ComplexMatrix gains,
      ComplexMatrix gram,
      SchurComplement schur,
      ComplexMatrix products,
      double energy,
      boolean middle) {
    int targets = echoEnergies.length;
    ComplexMatrix outer = gains.adjoint().times(gains);
    ComplexMatrix projected = schur.matrix();
    for (int u = 0, entry = 0; u < owners.length; u++) {
      unprojected[u] += schur.energies()[u] * outer.re()[owners[u] * (targets + 1)];
      for (int v = 0; v < owners.length; v++, entry++) {
        int pair = owners[u] * targets + owners[v];
        information.re()[entry] +=
            projected.re()[entry] * outer.re()[pair] - projected.im()[entry] * outer.im()[pair];
        information.im()[entry] +=
            projected.re()[entry] * outer.im()[pair] + projected.im()[entry] * outer.re()[pair];
      }
      for (int set = 0; set < gains.rows(); set++) {
        gradient.set(
            0,
            u,
            gradient
                .get(0, u)
                .plus(gains.get(set, owners[u]).conjugate().times(products.get(set, u))));
      }
    }
    ComplexMatrix whitener = schur.values().matrix();
    for (int n = 0; n < targets; n++) {
      double power = outer.re()[n * (targets + 1)];
      double variance = whitener.block(n, 1, 0, whitener.columns()).normSquared();
      echoEnergies[n] += power * gram.re()[n * (targets + 1)];
      uniqueEnergies[n] += variance > 0 ? power / variance : 0;
    }
    Arrays.setAll(
        overlaps,
        i -> overlaps[i] + Math.sqrt(gram.re()[i] * gram.re()[i] + gram.im()[i] * gram.im()[i]));
    if (middle) {
      middleGains.setBlock(0, 0, gains.block(0, 1, 0, targets));
    }
    residualEnergy += energy;
  }

  /** Adds other groups' sums to these. */
  NormalEquations add(NormalEquations other) {
    information.add(other.information);
    gradient.add(other.gradient);
    middleGains.add(other.middleGains);
    RealVectors.addScaled(unprojected, 1, other.unprojected);
    RealVectors.addScaled(overlaps, 1, other.overlaps);
    RealVectors.addScaled(echoEnergies, 1, other.echoEnergies);
    RealVectors.addScaled(uniqueEnergies, 1, other.uniqueEnergies);
    residualEnergy += other.residualEnergy;
    return this;
  }

  /** Re JᴴJ over the real unknowns, which is σ²/2 times their Fisher information. */
  double[][] matrix() {
    double[][] matrix = new double[unknowns.count()][unknowns.count()];
    for (int i = 0; i < matrix.length; i++) {
      int row = unknowns.columnOf(i) * owners.length;
      boolean imaginary = unknowns.isImaginary(i);
      for (int j = 0; j < matrix.length; j++) {
        int entry = row + unknowns.columnOf(j);
        matrix[i][j] =
            imaginary == unknowns.isImaginary(j)
                ? information.re()[entry]
                : (imaginary ? 1 : -1) * information.im()[entry];
      }
    }
    return matrix;
  }

  /** Re Jᴴr, which is half the rate at which each real unknown lowers the residual's energy. */
  double[] gradient() {
    return IntStream.range(0, unknowns.count())
        .mapToDouble(
            i -> (unknowns.isImaginary(i) ? gradient.im() : gradient.re())[unknowns.columnOf(i)])
        .toArray();
  }

  int owner(int unknown) {
    return owners[unknowns.columnOf(unknown)];
  }

  double unprojected(int unknown) {
    return unprojected[unknowns.columnOf(unknown)];
  }

  double residualEnergy() {
    return Double.isNaN(residualEnergy) ? Double.POSITIVE_INFINITY : residualEnergy;
  }

  double echoEnergy(int target) {
    return echoEnergies[target];
  }

  double uniqueEnergy(int target) {
    return uniqueEnergies[target];
  }

  double overlap(int first, int second) {
    return overlaps[first * echoEnergies.length + second];
  }

  Complex middleGain(int target) {
    return middleGains.get(0, target);
  }
}
