package capa.manifold;

import capa.matrix.RealVectors;
import capa.parallel.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One run of a descent method on a manifold (Absil, Mahony and Sepulchre, Optimization Algorithms
 * on Matrix Manifolds, 2008). It can be resumed with another stepper or a tighter tolerance.
 */
public final class Descent {
  /**
   * The decrease is measured over this many iterations, since a single one can be small by chance.
   */
  private static final int WINDOW = 4;

  /**
   * With a gradient g, about g² over the curvature is left to gain. This is the curvature along a
   * phase that hardly matters.
   */
  private static final double MIN_CURVATURE = 1e-4;

  /** With a smaller squared gradient than this, the gain of a step is lost in rounding. */
  private static final double FLAT = 1e-13;

  private final Objective objective;
  private final int maxIterations;
  private final List<Double> history = new ArrayList<>();
  private Iterate current;
  private Stepper lastStepper = new QuasiNewton();
  private StopReason stopReason = StopReason.NOT_OPTIMISED;

  public Descent(Objective objective, double[] start, int maxIterations) {
    this.objective = objective;
    this.maxIterations = maxIterations;
    current = Iterate.near(objective, start);
    history.add(current.value());
  }

  /**
   * Steps until the objective falls by less than {@code tolerance} over a few iterations, or for
   * {@code steps} more. The objective is a logarithm, so the tolerance is relative.
   */
  public Descent run(Stepper stepper, double tolerance, int steps) {
    lastStepper = stepper;
    int first = iterations();
    stopReason = StopReason.MAX_ITERATIONS;
    while (iterations() < maxIterations && iterations() - first < steps) {
      Work.checkCancelled();
      if (RealVectors.dot(current.gradient(), current.gradient())
              < Math.max(FLAT, tolerance * MIN_CURVATURE)
          && Double.isFinite(value())) {
        return stop(StopReason.SMALL_GRADIENT);
      }
      Optional<Iterate> next =
          Double.isFinite(value()) ? stepper.step(objective, current) : Optional.empty();
      if (next.isEmpty()) {
        return stop(StopReason.NO_DESCENT);
      }
      current = next.get();
      history.add(value());
      if (iterations() - first >= WINDOW
          && history.get(iterations() - WINDOW) - value() < tolerance) {
        return stop(StopReason.SMALL_DECREASE);
      }
    }
    return this;
  }

  public Descent run(Stepper stepper, double tolerance) {
    return run(stepper, tolerance, maxIterations);
  }

  /**
   * Continues to a tighter tolerance with the last stepper and its memory, or with quasi-Newton
   * steps if there was none.
   */
  public Descent resume(double tolerance) {
    return run(lastStepper, tolerance);
  }

  /** Frees the last stepper's memory of earlier steps. */
  public Descent forgetSteps() {
    lastStepper = new QuasiNewton();
    return this;
  }

  private Descent stop(StopReason reason) {
    stopReason = reason;
    return this;
  }

  public double[] point() {
    return current.point();
  }

  public double value() {
    return current.value();
  }

  public int iterations() {
    return history.size() - 1;
  }

  /** The value at the start and after each iteration. */
  public List<Double> history() {
    return List.copyOf(history);
  }

  public StopReason stopReason() {
    return stopReason;
  }
}
