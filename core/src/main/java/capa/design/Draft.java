package capa.design;

import capa.bound.Bound;
import capa.manifold.StopReason;
import capa.matrix.ComplexMatrix;
import capa.scenario.Anchor;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.Notice;
import capa.scene.Scene;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A {@link Design} while it is being put together. */
final class Draft {
  DesignOptions.Method method;
  BasisKind basis;
  List<Anchor> anchors = List.of();
  ComplexMatrix weights = new ComplexMatrix(1, 0);
  List<Double> frequencies = List.of();
  @Nullable PhaseOnly phaseOnly;

  /** The objective after each iteration, in m². The list is empty if nothing was optimised. */
  List<Double> history = List.of();

  StopReason stopReason = StopReason.NOT_OPTIMISED;
  int starts;
  Bound bound = new Bound(new double[0][0]);
  double trace;

  /** The energy that the current of free amplitude delivers to each target. */
  double[] illuminationEnergies = new double[0];

  @Nullable Double lowerBound;
  @Nullable Double referenceTrace;
  List<Service> users = List.of();
  List<Notice> warnings = new ArrayList<>();

  Draft(DesignOptions.Method method, BasisKind basis) {
    this.method = method;
    this.basis = basis;
  }

  /** Sets the bound, and its trace for the positions predicted this many seconds ahead. */
  void setBound(Bound value, double horizon) {
    bound = value;
    trace = value.trace();
    double[][] states = value.stateMatrix();
    for (int i = 0, rate = value.matrix().length;
        states != null && rate < states.length;
        i++, rate++) {
      trace += horizon * (2 * states[i][rate] + horizon * states[rate][rate]);
    }
  }

  /**
   * Copies the history and the lower bound of an optimisation, and converts their logarithms into
   * m².
   */
  void setOptimisation(OptimisedWeights found, Scene scene) {
    DoubleUnaryOperator inSquareMetres =
        logarithm ->
            StrictMath.exp(logarithm)
                * (scene.averagedNoise() / 2 / scene.power())
                / scene.channelGain()
                / scene.channelGain();
    history = found.logHistory().stream().map(inSquareMetres::applyAsDouble).toList();
    stopReason = found.stopReason();
    starts = found.starts();
    Double proven = found.lowerBound();
    lowerBound = proven == null ? null : Double.valueOf(inSquareMetres.applyAsDouble(proven));
  }

  Design design() {
    List<Notice> all = new ArrayList<>(warnings);
    List<Double> values = history.isEmpty() ? List.of(trace) : history;
    if (stopReason == StopReason.MAX_ITERATIONS) {
      all.add(
          Notice.of(
              "not-converged",
              "design.maxIterations",
              "the trace was still falling after %d iterations; the bound holds for this current, but a better one exists",
              values.size() - 1));
    }
    return new Design(
        method,
        basis,
        anchors,
        weights,
        values.size() - 1,
        values,
        stopReason,
        starts,
        trace,
        checkedLowerBound(all),
        List.copyOf(all),
        frequencies,
        phaseOnly,
        referenceTrace,
        users);
  }

  /**
   * A lower bound above a trace that was reached must be wrong. If it exceeds the trace by more
   * than rounding, it is withheld with a warning.
   */
  private @Nullable Double checkedLowerBound(List<Notice> all) {
    double rounding = 1e-6;
    if (lowerBound == null || lowerBound <= trace * (1 + rounding)) {
      return lowerBound == null ? null : Double.valueOf(Math.min(lowerBound, trace));
    }
    all.add(
        Notice.of(
            "floor-above-trace",
            "design.lowerBound",
            "came out as %.9g m², above the trace of %.9g m² that was reached, so it is withheld; unless the scene is ill-conditioned, this is a fault of capa's",
            lowerBound,
            trace));
    return null;
  }
}
