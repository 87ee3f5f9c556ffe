package capa;

import capa.bound.Bound;
import capa.design.Design;
import capa.estimation.Estimation;
import capa.random.Draws;
import capa.scenario.DesignOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.Notice;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Scenes that many tests share, and short ways through the stages. */
public final class Scenes {
  public static final Complex REFLECTION = new Complex(10, 10);
  public static final EstimationOptions BOUND_ONLY =
      EstimationOptions.DEFAULT.withSearch(EstimationOptions.Search.NONE);
  public static final EstimationOptions NO_SPECTRA =
      EstimationOptions.DEFAULT.withSpectrumPoints(0);
  public static final EstimationOptions BLIND =
      NO_SPECTRA.withSearch(EstimationOptions.Search.BLIND);

  private Scenes() {}

  public static Target target(double x, double y, double z) {
    return Target.at(new Point(x, y, z), REFLECTION);
  }

  /** The paper's apertures, frequency, power and noise with these targets. */
  public static Scene with(Target... targets) {
    return new Scene(
        28e9,
        Aperture.of(-1, 0, -0.5, 0.5),
        Aperture.of(0, 1, -0.5, 0.5),
        0.1,
        5.6e-3,
        ArrayKind.CONTINUOUS,
        List.of(targets));
  }

  public static Scene example() {
    return with(target(-5, 0, 5), target(5, 0, 5));
  }

  public static Scenario scenario(Scene scene) {
    return Scenario.of("test", scene).withEstimation(BOUND_ONLY);
  }

  /** Targets 2 to 9 m away with unequal reflections, at a frequency that needs few nodes. */
  public static Scene random(long seed, int count) {
    Random random = new Random(seed);
    Supplier<Target> target =
        () ->
            Target.at(
                new Point(
                    random.nextDouble(-4, 4),
                    random.nextDouble(-1.5, 1.5),
                    random.nextDouble(2, 9)),
                Complex.polar(random.nextDouble(1, 20), random.nextDouble(7)));
    return with(Stream.generate(target).limit(count).toArray(Target[]::new)).withFrequency(5e9);
  }

  public static List<Complex> weights(long seed, int count) {
    return new Draws(seed, Draws.Purpose.STARTS).gaussians(1, count).entries();
  }

  public static Design design(Scenario scenario) {
    return Capa.design(scenario, Capa.integrate(scenario, Capa.plan(scenario)));
  }

  public static Design design(Scene scene, DesignOptions options) {
    return design(scenario(scene).withDesign(options));
  }

  public static Bound bound(Scene scene, DesignOptions options) {
    return Capa.run(scenario(scene).withDesign(options)).bound();
  }

  public static List<String> codes(List<Notice> notices) {
    return notices.stream().map(Notice::code).toList();
  }

  /** The squared error of all the estimates together, in m². */
  public static double squaredError(Estimation estimation) {
    return estimation.targets().stream()
        .mapToDouble(estimate -> estimate.error().dot(estimate.error()))
        .sum();
  }
}
