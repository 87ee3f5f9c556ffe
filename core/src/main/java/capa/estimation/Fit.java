package capa.estimation;

import capa.bound.CramerRao;
import capa.matrix.ComplexMatrix;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;

/**
 * Targets at trial places with their best gains, and the likelihood's shape there.
 *
 * @param groups one for each group of frequencies that shares its gains
 * @param pull half the slope of the explained energy in each target's real unknowns
 * @param inverse of the information
 */
@SuppressWarnings("ArrayRecordComponent")
record Fit(
    List<Placement> placements,
    List<GainFit> groups,
    double[] pull,
    DMatrixRMaj information,
    DMatrixRMaj inverse) {

  int count() {
    return placements.size();
  }

  List<Point> positions() {
    return Placement.positions(placements);
  }

  Point position(int target) {
    return placements.get(target).position();
  }

  /** What is left unexplained. */
  double energy() {
    return sum(GainFit::energy);
  }

  /** β at one frequency, with a row for each snapshot. */
  ComplexMatrix amplitudes(int frequency) {
    return groups.size() == 1
        ? groups.get(0).amplitudes().get(frequency)
        : groups.get(frequency).amplitudes().get(0);
  }

  /** The energy of one target's echo. */
  double echoEnergy(int target) {
    return sum(group -> group.echoEnergy(target));
  }

  /**
   * The energy that this target alone explains: what would be lost if the others had to stand in
   * for it.
   */
  double ownEnergy(int target) {
    return sum(group -> group.ownEnergy(target));
  }

  /**
   * The squared correlation of two targets' echoes: 1 if they are the same, near 0 if they are well
   * apart.
   */
  double likeness(int first, int second) {
    return sum(group -> CramerRao.squaredCorrelation(group.valueGram(), first, second))
        / groups.size();
  }

  /**
   * A target's gain. Where each frequency has its own, this has their mean power and the middle
   * one's phase.
   */
  Complex gain(int target) {
    Complex middle = groups.get(groups.size() / 2).gains().get(0, target);
    if (groups.size() == 1 || middle.abs() == 0) {
      return middle;
    }
    return middle.times(
        Math.sqrt(echoEnergy(target) / sum(group -> group.valueGram().get(target, target).re()))
            / middle.abs());
  }

  Reception residual(Reception reception) {
    return reception.plus(positions(), f -> amplitudes(f).times(-1));
  }

  /** The fit's residual with one target's echo put back. */
  Reception alone(Reception residual, int target) {
    return residual.plus(
        List.of(position(target)), f -> amplitudes(f).block(0, residual.snapshots(), target, 1));
  }

  private double sum(ToDoubleFunction<GainFit> part) {
    double sum = 0;
    for (GainFit group : groups) {
      sum += part.applyAsDouble(group);
    }
    return sum;
  }
}
