package capa.estimation.diagnose;

import capa.estimation.detect.RangeDopplerCfar;
import capa.estimation.fit.CalibratedFit;
import capa.estimation.fit.Fit;
import capa.estimation.select.FrameSelection;
import capa.estimation.select.FrameTargets;
import capa.estimation.select.MirrorVelocity;
import capa.estimation.select.TargetSet;
import capa.matrix.RealVectors;
import capa.model.Hardware;
import capa.model.RangeDopplerCell;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Judges each target of a radar's frame by what the range-Doppler map shows round it. */
public final class FrameConfidence {
  private final FrameSelection selection;
  private final Assessment[] assessments;
  private final List<Optional<Point>> rivals;
  private @Nullable Hardware hardware;

  /**
   * Judges all targets.
   *
   * @param withErrors refits a group with the elements' errors; absent if they have none
   */
  public FrameConfidence(
      FrameSelection selection, @Nullable Function<Fit, CalibratedFit> withErrors) {
    this.selection = selection;
    FrameTargets set = selection.set();
    assessments = new Assessment[set.targets().size()];
    rivals = new ArrayList<>(Collections.nCopies(assessments.length, Optional.empty()));
    for (List<Integer> group : set.groups()) {
      Fit fit = set.fit(group);
      CalibratedFit calibrated = withErrors == null ? null : withErrors.apply(fit);
      if (hardware == null && calibrated != null && calibrated.isCalibrated()) {
        hardware = calibrated.hardware();
      }
      for (int i = 0; i < group.size(); i++) {
        RangeDopplerCell cell = set.cell(group.get(i));
        assessments[group.get(i)] =
            calibrated == null ? assess(fit, i, cell) : assess(calibrated, fit, i, cell);
        SignalModel alone = TargetSet.of(fit).isolate(List.of(i));
        rivals.set(group.get(i), selection.directions().rival(alone, fit.targets().get(i)));
      }
    }
  }

  public List<Assessment> assessments() {
    return List.of(assessments);
  }

  /** For each target, a grating lobe that explains its echo about as well. */
  public List<Optional<Point>> rivals() {
    return rivals;
  }

  /** The elements' errors as the strongest group shows them, if they were estimated. */
  public @Nullable Hardware hardware() {
    return hardware;
  }

  /** Fitting some of the clutter's peaks lowers its level, so the echo's own map is asked too. */
  private boolean standsOut(Fit fit, int index, RangeDopplerCell cell) {
    RangeDopplerCfar after = selection.after();
    double clutter = after.clutterAt(cell);
    if (selection.set().bordersOnLeakage(cell)) {
      return false;
    }
    return clutter <= after.noiseAt(cell)
        || after.standsOut(
            fit.uniqueEnergy(index), Math.max(clutter, selection.before().clutterAt(cell)));
  }

  private Assessment assess(CalibratedFit calibrated, Fit plain, int index, RangeDopplerCell cell) {
    List<double[][]> covariances = calibrated.covariances().get(index);
    Fit fit = Fit.of(plain.model().of(calibrated.corrected()), calibrated.targets());
    return Assessment.of(
        fit, index, covariances.get(0), covariances.get(1), standsOut(plain, index, cell), false);
  }

  /**
   * The covariance is the bound in noise as strong as the clutter, or as the misfit in its cell.
   */
  private Assessment assess(Fit fit, int index, RangeDopplerCell cell) {
    RangeDopplerCfar after = selection.after();
    double noise = after.noiseAt(cell);
    double misfit = after.misfitAt(cell, selection.set().freedomOfCell(1));
    double level = Math.max(Math.max(noise, after.clutterAt(cell)), misfit);
    boolean sure = standsOut(fit, index, cell);
    double[][] state = fit.stateCovariances(level).get(index);
    Point transverse = MirrorVelocity.transverse(fit.model(), fit.targets().get(index));
    // A real target's glint and acceleration look like a motion across the line of sight.
    if (fit.residual().isNoise()
        && Covariance.ofBlock(state, 3).trace() < Math.pow(selection.maxSpeed(), 2)) {
      state = Confidence.withMirrorVelocity(TargetSet.of(fit), index, state);
      return Assessment.of(fit, index, state, null, sure, false);
    }
    Fit radial = withoutTransverseVelocity(fit, index, state);
    state = radial.stateCovariances(level).get(index);
    Confidence.widenAcross(fit.model(), radial.targets().get(index), transverse.length(), state);
    widenByShift(fit.targets().get(index), radial.targets().get(index), transverse, state);
    return Assessment.of(radial, index, state, null, sure, false);
  }

  /**
   * Leaving out a transverse velocity shifts the position and the radial velocity. That velocity
   * may have been real, so the covariance must hold the shift.
   */
  private static void widenByShift(
      Scatterer free, Scatterer radial, Point transverse, double[][] state) {
    double[] shift =
        stacked(
            free.position().minus(radial.position()),
            free.velocity().minus(transverse).minus(radial.velocity()));
    for (int i = 0; i < shift.length; i++) {
      RealVectors.addScaled(state[i], shift[i], shift);
    }
  }

  /**
   * The fit with one target's Gaussian posterior conditioned on a motion along its line of sight.
   */
  private static Fit withoutTransverseVelocity(Fit fit, int index, double[][] state) {
    Scatterer target = fit.targets().get(index);
    double[] mean = stacked(target.position(), target.velocity());
    double[][] covariance = Arrays.stream(state).map(double[]::clone).toArray(double[][]::new);
    List<Point> directions = fit.model().directions(target.position());
    for (Point across : directions.subList(1, directions.size())) {
      double[] row = stacked(Point.ZERO, across);
      double[] gain = Arrays.stream(covariance).mapToDouble(c -> RealVectors.dot(c, row)).toArray();
      double variance = RealVectors.dot(gain, row);
      RealVectors.addScaled(mean, -RealVectors.dot(mean, row) / variance, gain);
      IntStream.range(0, gain.length)
          .forEach(i -> RealVectors.addScaled(covariance[i], -gain[i] / variance, gain));
    }
    List<Scatterer> targets = new ArrayList<>(fit.targets());
    targets.set(
        index,
        Scatterer.at(new Point(mean[0], mean[1], mean[2]))
            .withMotion(new Point(mean[3], mean[4], mean[5]), 0));
    return Fit.of(fit.model(), targets);
  }

  private static double[] stacked(Point position, Point velocity) {
    return new double[] {
      position.x(), position.y(), position.z(), velocity.x(), velocity.y(), velocity.z()
    };
  }
}
