package capa.events;

import capa.Outcome;
import capa.bound.Bound;
import capa.bound.ErrorBudget;
import capa.bound.Spread;
import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Polar;
import capa.scene.Scene;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The Cramér-Rao bound at the true positions.
 *
 * @param trace in m²
 * @param matrix in m², ordered x1, y1, z1, x2, …
 * @param spread the trace over the positions' uncertainty, if they have any
 * @param known the axes on which the coordinates are known, whose rows and columns are zero
 * @param stateMatrix with a timing, the bound on all positions and then all velocities
 * @param ideal if the elements have errors, the trace without them; the other fields are then of
 *     the hybrid bound
 * @param uncorrected the mean squared error of an estimator that ignores those errors, in m²
 * @param budget what each kind of error adds to {@code ideal} to make {@code uncorrected}
 */
@SuppressWarnings("ArrayRecordComponent")
public record BoundReport(
    double trace,
    double[][] matrix,
    List<RootBounds> targets,
    @Nullable Spread spread,
    List<Axis> known,
    double @Nullable [][] stateMatrix,
    @Nullable Double ideal,
    @Nullable Double uncorrected,
    @Nullable Map<String, Double> budget) {
  /** A bound for perfect elements. */
  public BoundReport(
      double trace,
      double[][] matrix,
      List<RootBounds> targets,
      @Nullable Spread spread,
      List<Axis> known,
      double @Nullable [][] stateMatrix) {
    this(trace, matrix, targets, spread, known, stateMatrix, null, null, null);
  }

  /** A bound for targets that keep still. */
  public BoundReport(
      double trace,
      double[][] matrix,
      List<RootBounds> targets,
      @Nullable Spread spread,
      List<Axis> known) {
    this(trace, matrix, targets, spread, known, null);
  }

  /** A bound with no known axis. */
  public BoundReport(
      double trace, double[][] matrix, List<RootBounds> targets, @Nullable Spread spread) {
    this(trace, matrix, targets, spread, List.of());
  }

  /**
   * The root Cramér-Rao bounds of one target, in metres.
   *
   * @param rootBounds the least standard deviation of x, y and z
   * @param rootTrace the least root mean squared distance from the true position
   * @param polar the least standard deviation of the range, and of the angles in degrees; absent on
   *     the y axis, which has no azimuth
   * @param velocity present if the scene has a timing
   */
  public record RootBounds(
      Point position,
      Point rootBounds,
      double rootTrace,
      @Nullable Polar polar,
      @Nullable VelocityBounds velocity) {
    public RootBounds(Point position, Point rootBounds, double rootTrace, @Nullable Polar polar) {
      this(position, rootBounds, rootTrace, polar, null);
    }

    public RootBounds(Point position, Point rootBounds, double rootTrace) {
      this(position, rootBounds, rootTrace, null);
    }
  }

  /**
   * The root Cramér-Rao bounds of one target's velocity, in m/s.
   *
   * @param radial along the line from the scene's origin to the target
   * @param transverse across that line, in both directions together
   */
  public record VelocityBounds(
      Point rootBounds, double rootTrace, double radial, double transverse) {
    /** Splits the covariance of the velocity of a target at a position. */
    public static VelocityBounds of(Covariance covariance, Point position) {
      double radial = position.length() > 0 ? covariance.varianceAlong(position.unit()) : 0;
      return new VelocityBounds(
          new Point(
              Math.sqrt(covariance.xx()), Math.sqrt(covariance.yy()), Math.sqrt(covariance.zz())),
          Math.sqrt(covariance.trace()),
          Math.sqrt(radial),
          Math.sqrt(Math.max(0, covariance.trace() - radial)));
    }
  }

  public static BoundReport of(Outcome outcome, Scene scene) {
    Bound bound = outcome.bound();
    List<RootBounds> targets = new ArrayList<>();
    for (int n = 0; n < bound.targetCount(); n++) {
      Point position = scene.targets().get(n).actualPosition();
      Covariance velocity = bound.velocityCovariance(n);
      targets.add(
          new RootBounds(
              position,
              bound.rootBounds(n),
              Math.sqrt(bound.covariance(n).trace()),
              Polar.deviations(position, bound.covariance(n)).orElse(null),
              velocity == null ? null : VelocityBounds.of(velocity, position)));
    }
    ErrorBudget budget = bound.budget();
    return new BoundReport(
        bound.trace(),
        bound.matrix(),
        targets,
        outcome.spread(),
        scene.knownAxes(),
        bound.stateMatrix(),
        budget == null ? null : Double.valueOf(budget.ideal().trace()),
        budget == null ? null : Double.valueOf(budget.uncorrected().trace()),
        budget == null ? null : budget.shares());
  }
}
