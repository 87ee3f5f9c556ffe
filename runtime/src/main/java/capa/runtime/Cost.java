package capa.runtime;

import capa.events.Observation;
import capa.events.RecordingObservation;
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
 * Guesses a job's seconds on one core from its sizes, to choose its lane. The constants are rounded
 * from warm runs with the vector kernel. A guess need only be right to a factor of ten, since a job
 * that overstays in the short lane is moved.
 */
public final class Cost {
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

  /** A local search needs about this many times the nodes of the bound. */
  private static final int SEARCH_NODES = 3;

  private Cost() {}

  public static double ofIntegration(Scenario scenario, Plan plan) {
    Scene scene = scenario.scene();
    double targets = scene.targets().size();
    double basis = basisSize(scenario);
    double atNode = targets * RESPONSE + 16 * targets * targets * MULTIPLY_ADD;
    double transmit = scene.isOneWay() ? 0 : plan.tx().count();
    return frequencies(scene)
        * (plan.rx().count() * atNode + transmit * (atNode + basis * basis * MULTIPLY_ADD));
  }

  /** A design for a band computes the integrals that did not fit in its message. */
  public static double ofDesign(Scenario scenario, Plan plan) {
    double bands = frequencies(scenario.scene());
    return descent(scenario) + (bands > 1 ? ofIntegration(scenario, plan) : 0);
  }

  /** The bound, the beam pattern, the simulated echo and the search in it. */
  public static double ofEvaluation(Scenario scenario, Plan plan) {
    double bound = ofIntegration(scenario, plan);
    if (scenario.tracking().isLook()) {
      return bound;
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
    double nodes = wide ? cells : Math.min(cells, (double) SEARCH_NODES * plan.rx().count());
    // Snapshots share their distances, which are most of the cost.
    return bound + frequencies(scene) * (pattern + search(options, scene.targets().size(), nodes));
  }

  public static double of(Observation observation) {
    Scenario scenario = observation.scenario();
    Scene scene = scenario.scene();
    GridSize grid = observation.echo().grid();
    EstimationOptions options =
        scene.targets().isEmpty()
            ? scenario.estimation().withSearch(EstimationOptions.Search.BLIND)
            : scenario.estimation();
    double design =
        observation.design() != null
            ? 0
            : ofIntegration(scenario, new Plan(grid, grid, List.of())) + descent(scenario);
    return design + frequencies(scene) * search(options, scene.targets().size(), grid.count());
  }

  public static double of(RecordingObservation observation) {
    return search(
        observation.scenario().options().estimation().withSearch(EstimationOptions.Search.BLIND),
        0,
        observation.recording().echo().re().length);
  }

  private static double descent(Scenario scenario) {
    DesignOptions options = scenario.design();
    double unknowns = 5.0 * scenario.scene().targets().size();
    double steps =
        (double) Objects.requireNonNullElse(options.starts(), STARTS)
            * Math.min(ITERATIONS, options.maxIterations());
    return frequencies(scenario.scene())
        * (Math.pow(basisSize(scenario), 3) * WHITENING
            + steps * Math.pow(unknowns, 3) * MULTIPLY_ADD);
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

  private static double basisSize(Scenario scenario) {
    List<Target> targets = scenario.scene().targets();
    return targets.size() * (scenario.basis() == BasisKind.DERIVATIVE ? 4.0 : 1.0)
        + FUNCTIONS_FOR_SPREAD * targets.stream().filter(Target::hasSpread).count();
  }

  /** An array's elements, or a rectangle's cells of half a wavelength. */
  private static double cells(Scene scene, Aperture aperture, GridSize planned) {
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
