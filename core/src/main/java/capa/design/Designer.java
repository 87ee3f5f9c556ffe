package capa.design;

import capa.bound.Bounds;
import capa.current.Basis;
import capa.current.MovedDesign;
import capa.integration.Integrals;
import capa.manifold.Descent;
import capa.manifold.StopReason;
import capa.matrix.ComplexMatrix;
import capa.matrix.Whitening;
import capa.scenario.DesignOptions;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Scene;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The optimisation stage: from the integrals to a current at the scene's power. */
public final class Designer {
  private static final double FLOOR_GAP = 1e-3;
  private static final int FLOOR_ITERATIONS = 100;

  private final Scenario scenario;
  private final Scene scene;
  private final Integrals integrals;
  private final Basis basis;

  public Designer(Scenario scenario, Integrals integrals) {
    this.scenario = scenario;
    this.integrals = integrals;
    scene = scenario.scene();
    basis = new Basis(scene, integrals.anchors());
  }

  public Design design() {
    int snapshots = scenario.snapshots();
    return switch (scenario.design().method()) {
      case RANDOM -> given(ComplexMatrix.identity(snapshots));
      case ORTHOGONAL, NONE ->
          throw new RejectedException(
              new Notice("unsupported", "design.method", "must be smgd, sdr, random or fixed"));
      case FIXED ->
          given(
              basis.centredWeights(
                  ComplexMatrix.ofRows(snapshots, scenario.design().weights()).normalised()));
      case SMGD, SDR -> MovedDesign.askedFor(scenario).map(this::moved).orElseGet(this::optimised);
    };
  }

  /** The integrals are those of the moved currents themselves, which need only their scale. */
  private Design moved(MovedDesign moved) {
    Design scaled = given(ComplexMatrix.identity(scenario.snapshots()));
    return new Design(
        scaled.method(),
        scaled.basis(),
        moved.basis().anchors(),
        scaled.weights().times(moved.weights()),
        scaled.iterations(),
        scaled.history(),
        scaled.stopReason(),
        scaled.starts(),
        scaled.trace(),
        null,
        scaled.warnings());
  }

  private Design given(ComplexMatrix weights) {
    return finish(weights, List.of(), StopReason.NOT_OPTIMISED, 0, null);
  }

  private Design optimised() {
    Whitening whitening = Whitening.of(integrals.basisGram(), Whitening.INDEPENDENT);
    Problem problem =
        Problem.of(
            whitening,
            integrals.transmit().transpose(),
            List.of(integrals.receiveGram()),
            scene.reflections());
    if (scene.hasSpread()) {
      UncertainDesign design = UncertainDesign.of(scenario, basis);
      Problem nominal = problem.compressed();
      double floor =
          Relaxation.solve(
                  nominal, new Starts(nominal, 2, 0).balanced(), FLOOR_GAP, FLOOR_ITERATIONS)
              .floor();
      return finish(
          design.weights(), design.history(), design.stopReason(), design.starts(), floor);
    }
    Solution solution =
        scenario.design().method() == DesignOptions.Method.SDR
            ? Sdr.solve(problem, scenario)
            : new Smgd(problem, scenario)
                .solve(WarmStarts.coordinates(scenario, basis, whitening).orElse(null));
    Descent descent = solution.descent();
    if (!Double.isFinite(descent.value())) {
      throw Bounds.singular(scene.positions(), integrals.receiveGram());
    }
    ComplexMatrix weights = problem.unpack(descent.point()).times(whitening.matrix().transpose());
    return finish(
        weights, descent.history(), descent.stopReason(), solution.starts(), solution.floor());
  }

  /** Scales centred weights to the power, and turns the objective's logarithms into m². */
  private Design finish(
      ComplexMatrix unscaled,
      List<Double> logarithms,
      StopReason stopReason,
      int starts,
      @Nullable Double floor) {
    ComplexMatrix weights = unscaled.times(Math.sqrt(scene.power() / power(unscaled)));
    List<Notice> warnings = new ArrayList<>();
    ComplexMatrix illumination = weights.times(integrals.transmit().transpose());
    double trace =
        Bounds.of(scene, scene.positions(), integrals.receiveGram(), illumination, warnings)
            .trace();
    if (stopReason == StopReason.MAX_ITERATIONS) {
      warnings.add(
          Notice.of(
              "not-converged",
              "design.maxIterations",
              "the trace was still falling after %d iterations; the bound holds for this current, but a better one exists",
              logarithms.size() - 1));
    }
    List<Double> history =
        logarithms.isEmpty()
            ? List.of(trace)
            : logarithms.stream().map(this::inSquareMetres).toList();
    ComplexMatrix reported = basis.anchors().isEmpty() ? weights : basis.cartesianWeights(weights);
    Double lowerBound =
        floor == null ? null : Double.valueOf(Math.min(trace, inSquareMetres(floor)));
    return new Design(
        scenario.design().method(),
        scenario.basis(),
        basis.anchors(),
        reported,
        history.size() - 1,
        history,
        stopReason,
        starts,
        trace,
        lowerBound,
        List.copyOf(warnings));
  }

  private double power(ComplexMatrix weights) {
    ComplexMatrix powers =
        weights.conjugate().times(integrals.basisGram()).times(weights.transpose());
    double power = 0;
    for (int snapshot = 0; snapshot < powers.rows(); snapshot++) {
      power += powers.get(snapshot, snapshot).re();
    }
    if (!(power > 0)) {
      String field =
          scenario.design().warmStart() == null ? "design.weights" : "design.warmStart.weights";
      throw new RejectedException(
          new Notice("zero-current", field, "cancel each other, so no current flows"));
    }
    return power;
  }

  private double inSquareMetres(double logarithm) {
    return StrictMath.exp(logarithm)
        * (scene.noise() / 2 / scene.power())
        / scene.channelGain()
        / scene.channelGain();
  }
}
