package capa.estimation;

import capa.bound.SchurComplement;
import capa.matrix.ComplexMatrix;
import java.util.List;

/**
 * The best gains for one group of frequencies.
 *
 * @param gains one row if the lighting is known, and otherwise a row for each snapshot
 * @param amplitudes β at each of the group's frequencies, with a row for each snapshot
 * @param energy what is left unexplained
 * @param valueGram of the targets' echoes at unit gain
 * @param slopes the residual's products with the slope rows, less what the gains take up
 */
record GainFit(
    ComplexMatrix gains,
    List<ComplexMatrix> amplitudes,
    double energy,
    ComplexMatrix valueGram,
    SchurComplement projection,
    ComplexMatrix slopes) {

  double echoEnergy(int target) {
    return gains.columnEnergies()[target] * valueGram.get(target, target).re();
  }

  double ownEnergy(int target) {
    ComplexMatrix whitener = projection.values().matrix();
    return gains.columnEnergies()[target]
        / whitener.block(target, 1, 0, whitener.columns()).normSquared();
  }

  /** Adds this group's part of {@link Fit#pull}. */
  void addPull(double[] pull) {
    int each = pull.length / gains.columns();
    for (int set = 0; set < slopes.rows(); set++) {
      for (int i = 0; i < pull.length; i++) {
        pull[i] += gains.get(set, i / each).conjugate().times(slopes.get(set, i)).re();
      }
    }
  }
}
