package capa.planning;

import capa.estimation.Echo;
import capa.estimation.Recording;
import capa.estimation.RecordingOptions;
import capa.model.ArrayGeometry;
import capa.model.Hardware;
import capa.quadrature.Plan;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.GridSize;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.Plane;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.Target;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A stage's time and memory, estimated from the sizes of its job. The constants of time are rounded
 * from warm runs with the vector kernel. They only choose a lane, so a factor of ten is close
 * enough.
 *
 * @param seconds on one core
 * @param bytes of heap at the peak; see {@link PeakMemory}
 */
public record Cost(double seconds, double bytes) {
  /** One point's field at one node. */
  private static final double SAMPLE = 3e-9;

  /** A target's response and its derivatives at one node. */
  private static final double RESPONSE = 20e-9;

  private static final double MULTIPLY_ADD = 0.15e-9;

  /** Whitening a basis, for each cube of its size. */
  private static final double WHITENING = 10e-9;

  /** A search of the whole field of view, for each sample of the echo and each target. */
  private static final double BLIND = 5e-6;

  /** Typical counts, where the scenario gives none. */
  private static final int FUNCTIONS_FOR_SPREAD = 36;

  private static final int SEARCH_POINTS = 300;
  private static final int ITERATIONS = 50;
  private static final int STARTS = 4;
  private static final int BLIND_TARGETS = 2;
  private static final int FIT_STEPS = 20;

  /** A local search needs about this many times the nodes of the bound. */
  private static final int SEARCH_NODES = 3;

  /** One entry of a steering vector through imperfect elements, with its derivatives. */
  private static final double IMPERFECT_RESPONSE = 300e-9;

  /** The passes over the samples that the hybrid bound and self-calibration take. */
  private static final int BOUND_PASSES = 2;

  private static final int CALIBRATION_PASSES = 10;

  public static Cost ofIntegration(Scenario scenario, Plan plan) {
    return new Cost(integration(scenario, plan), PeakMemory.ofIntegration(scenario));
  }

  /** Integration, design and evaluation, one after another. */
  public static Cost ofPipeline(Scenario scenario, Plan plan) {
    return ofIntegration(scenario, plan)
        .then(ofDesign(scenario, plan))
        .then(ofEvaluation(scenario, plan));
  }

  private Cost then(Cost next) {
    return new Cost(seconds + next.seconds, Math.max(bytes, next.bytes));
  }

  /** This cost and the passes of a calibration, whose tables are held meanwhile. */
  private Cost plus(CalibrationPlan size, int passes) {
    double pass =
        size.operations().applyAsDouble(size.modes()) * MULTIPLY_ADD
            + size.responses() * IMPERFECT_RESPONSE;
    return new Cost(seconds + passes * pass, bytes + size.bytes());
  }

  private static double integration(Scenario scenario, Plan plan) {
    Scene scene = scenario.scene();
    double targets = scene.targets().size();
    double basis = basisSize(scenario);
    double atNode = targets * RESPONSE + 16 * targets * targets * MULTIPLY_ADD;
    double transmit = scene.isOneWay() ? 0 : plan.tx().count();
    return frequencies(scene)
        * (plan.rx().count() * atNode + transmit * (atNode + basis * basis * MULTIPLY_ADD));
  }

  /**
   * The integrals at every instant along the paths, for this many currents or basis functions, and
   * the weights of those instants. Without a timing there are none.
   */
  private static double alongPaths(Scenario scenario, Plan plan, double functions) {
    Scene scene = scenario.scene();
    if (scene.timing() == null) {
      return 0;
    }
    double targets = scene.targets().size();
    double atNode = RESPONSE + 16 * Math.max(targets, functions) * MULTIPLY_ADD;
    double weights = scene.samples() * MotionPlan.snapshots(scenario) * targets * SAMPLE;
    return frequencies(scene)
        * MotionPlan.instants(scenario)
        * targets
        * ((plan.rx().count() + plan.tx().count()) * atNode + weights);
  }

  /** A design computes the integrals that did not fit in its message, and those along the paths. */
  public static Cost ofDesign(Scenario scenario, Plan plan) {
    double bands = frequencies(scenario.scene());
    return new Cost(
        descent(scenario)
            + (bands > 1 ? integration(scenario, plan) : 0)
            + 2 * alongPaths(scenario, plan, basisSize(scenario)),
        PeakMemory.ofDesign(scenario, plan));
  }

  /** The bound, the beam pattern, the simulated echo and the search in it. */
  public static Cost ofEvaluation(Scenario scenario, Plan plan) {
    Cost perfect = ofPerfectEvaluation(scenario, plan);
    EstimationOptions options = scenario.estimation();
    boolean calibrates =
        options.selfCalibrate()
            && options.search() != EstimationOptions.Search.NONE
            && !scenario.tracking().isLook();
    return scenario.scene().hasErrors()
        ? perfect.plus(
            CalibrationPlan.of(scenario, plan),
            BOUND_PASSES + (calibrates ? CALIBRATION_PASSES : 0))
        : perfect;
  }

  private static Cost ofPerfectEvaluation(Scenario scenario, Plan plan) {
    double bound = integration(scenario, plan) + alongPaths(scenario, plan, scenario.snapshots());
    if (scenario.tracking().isLook()) {
      return new Cost(bound, PeakMemory.ofBound(scenario));
    }
    Scene scene = scenario.scene();
    EstimationOptions options = scenario.estimation();
    double pattern =
        scene.isOneWay()
            ? 0
            : points(scenario.design().beamPattern())
                * cells(scene, scene.tx(), plan.tx())
                * SAMPLE;
    GridSize grid = options.grid();
    double cells = grid != null ? grid.count() : cells(scene, scene.rx(), plan.rx());
    boolean wide = options.search() == EstimationOptions.Search.BLIND || options.map() != null;
    double near =
        scene.rx().errors().isNone()
            ? Math.min(cells, (double) SEARCH_NODES * plan.rx().count())
            : Hardware.nodeCount(ArrayGeometry.of(scene, scene.rx()));
    double nodes = wide ? cells : near;
    // Snapshots share their distances, which are most of the cost.
    double samples =
        options.search() == EstimationOptions.Search.NONE
            ? 0
            : nodes
                * frequencies(scene)
                * (scene.timing() == null
                    ? scenario.snapshots()
                    : scene.samples() * MotionPlan.snapshots(scenario));
    return new Cost(
        bound
            + frequencies(scene) * (pattern + search(options, scene.targets().size(), nodes))
            + fitOfMotion(scene, samples),
        PeakMemory.ofBound(scenario) + PeakMemory.ofSearch(samples));
  }

  /** A search in a recorded echo. If its design is not given, that is computed first. */
  public static Cost ofLocation(Scenario scenario, Echo echo, boolean designGiven) {
    Scene scene = scenario.scene();
    GridSize grid = echo.grid();
    EstimationOptions options =
        scene.targets().isEmpty()
            ? scenario.estimation().withSearch(EstimationOptions.Search.BLIND)
            : scenario.estimation();
    Cost search =
        new Cost(
            frequencies(scene) * search(options, scene.targets().size(), grid.count())
                + fitOfMotion(scene, echo.samples().re().length),
            PeakMemory.ofSearch(echo.samples().re().length));
    if (scene.hasErrors()) {
      // The elements and the instants are counted, so the scenario must be valid.
      ScenarioCheck.require(scenario, false);
      int targets = scene.targets().isEmpty() ? BLIND_TARGETS : scene.targets().size();
      search = search.plus(CalibrationPlan.of(scenario, grid.count(), targets), CALIBRATION_PASSES);
    }
    if (designGiven || scene.targets().isEmpty()) {
      return search;
    }
    if (scene.timing() != null) {
      // The times of the pulses are listed to count the instants, so their number must be valid.
      ScenarioCheck.require(scenario, true);
    }
    Plan plan = new Plan(grid, grid, List.of());
    return ofIntegration(scenario, plan).then(ofDesign(scenario, plan)).then(search);
  }

  public static Cost ofLocation(Recording recording, RecordingOptions options) {
    double samples = recording.echo().re().length;
    Cost search =
        new Cost(
            search(options.estimation().withSearch(EstimationOptions.Search.BLIND), 0, samples),
            PeakMemory.ofSearch(samples));
    return options.txErrors().isNone() && options.rxErrors().isNone()
        ? search
        : search.plus(CalibrationPlan.of(recording, options, BLIND_TARGETS), CALIBRATION_PASSES);
  }

  /** With a timing, each step of a fit forms the Gram matrix of seven rows for each target. */
  private static double fitOfMotion(Scene scene, double samples) {
    double targets = scene.targets().isEmpty() ? BLIND_TARGETS : scene.targets().size();
    return scene.timing() == null
        ? 0
        : FIT_STEPS * samples * (targets * RESPONSE + Math.pow(7 * targets, 2) * MULTIPLY_ADD);
  }

  private static double descent(Scenario scenario) {
    DesignOptions options = scenario.design();
    double unknowns = 5.0 * scenario.scene().targets().size();
    // Each step multiplies the weights into the rows of every instant, and forms their Gram
    // matrices.
    double rows = 7.0 * scenario.scene().targets().size();
    double overInstants =
        scenario.scene().timing() == null
            ? 0
            : MotionPlan.instants(scenario)
                * scenario.snapshots()
                * rows
                * (rows + basisSize(scenario))
                * SAMPLE;
    double steps =
        (double) Objects.requireNonNullElse(options.starts(), STARTS)
            * Math.min(ITERATIONS, options.maxIterations());
    return frequencies(scenario.scene())
        * (Math.pow(basisSize(scenario), 3) * WHITENING
            + steps * (Math.pow(unknowns, 3) * MULTIPLY_ADD + overInstants));
  }

  private static double search(EstimationOptions options, int listed, double samples) {
    if (options.search() == EstimationOptions.Search.NONE) {
      return 0;
    }
    boolean blind = options.search() == EstimationOptions.Search.BLIND;
    double targets =
        Objects.requireNonNullElse(options.count(), Math.max(listed, blind ? BLIND_TARGETS : 0));
    double points =
        targets * (SEARCH_POINTS + 3.0 * options.spectrumPoints()) + points(options.map());
    return samples * (points * SAMPLE + (blind ? targets * BLIND : 0));
  }

  static double basisSize(Scenario scenario) {
    List<Target> targets = scenario.scene().targets();
    return targets.size() * (scenario.basis() == BasisKind.DERIVATIVE ? 4.0 : 1.0)
        + MotionPlan.functions(scenario)
        + FUNCTIONS_FOR_SPREAD * targets.stream().filter(Target::hasSpread).count();
  }

  /** An array's elements, or a rectangle's cells of half a wavelength. */
  static double cells(Scene scene, Aperture aperture, GridSize planned) {
    return aperture.shape() instanceof Shape.Rectangle
        ? 4 * aperture.area() / (scene.wavelength() * scene.wavelength())
        : planned.count();
  }

  private static double points(@Nullable Plane plane) {
    return plane == null ? 0 : (double) plane.rows() * plane.columns();
  }

  private static double frequencies(Scene scene) {
    return scene.frequencies().size();
  }
}
