package capa.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import capa.Capa;
import capa.GeneralScenes;
import capa.Sampled;
import capa.Scenes;
import capa.design.Design;
import capa.scenario.EstimationOptions;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.Axis;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.Target;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random scenarios of each kind in which a search can settle on the wrong peak. */
class HardScenesTest {
  private static final String VARIANTS = "capa.estimation.HardRecordingsTest#variants";
  private static final double CARRIER = 28e9;

  private static Scenario local(Scene scene, double radius, long seed) {
    return Scenario.of("hard", scene.withKnown(List.of(Axis.Y)))
        .withSeed(seed)
        .withEstimation(
            new EstimationOptions(
                EstimationOptions.Search.LOCAL, radius, null, null, 1e-3, 80, null, 0, null));
  }

  /** The likelihood of one target in an echo on elements, written without the product. */
  private static double power(Sampled echo, List<Point> elements, Point point) {
    Complex sum = new Complex(0, 0);
    double energy = 0;
    for (int i = 0; i < elements.size(); i++) {
      double distance = elements.get(i).distanceTo(point);
      sum =
          sum.plus(
              echo.samples()
                  .get(0, i)
                  .times(
                      Complex.polar(
                          1 / distance, 2 * Math.PI * CARRIER / Scene.LIGHT_SPEED * distance)));
      energy += 1 / (distance * distance);
    }
    return sum.absSquared() / energy;
  }

  /** The estimate is within the radius, and no point of a fine grid there is more likely. */
  private static Estimation assertHighestPeak(
      Scenario scenario, List<Point> elements, double stepX, double stepZ) {
    Design design = Scenes.design(scenario);
    Sampled echo = Capa.echo(scenario, design, null);
    Estimation found = Capa.locate(scenario, new Echo(echo.grid(), echo.samples()), design);
    Point centre = scenario.scene().positions().get(0);
    double radius = scenario.estimation().radius();
    Point estimate = found.targets().get(0).position();
    assertThat(estimate.distanceTo(centre)).isLessThanOrEqualTo(radius);
    double highest = 0;
    for (double x = -radius; x < radius; x += stepX) {
      for (double z = -radius; z < radius; z += stepZ) {
        highest =
            Math.hypot(x, z) < radius
                ? Math.max(highest, power(echo, elements, centre.plus(new Point(x, 0, z))))
                : highest;
      }
    }
    assertThat((highest - power(echo, elements, estimate)) / scenario.scene().noise())
        .isLessThan(0.2);
    return found;
  }

  @ParameterizedTest
  @MethodSource(VARIANTS)
  void twoStationsGiveTheHighestFringeOrSayThatAnotherIsAsLikely(Random random) {
    double baseline = random.nextDouble(2, 10);
    List<Point> station = Bench.grid(random.nextInt(8, 33), 1, 0.00535);
    List<Point> elements =
        Stream.of(-0.5, 0.5)
            .flatMap(side -> station.stream().map(at -> at.plus(new Point(side * baseline, 0, 0))))
            .toList();
    Point given = new Point(random.nextDouble(-2, 2), 0, random.nextDouble(5, 10));
    Point truth =
        given.plus(new Point(random.nextDouble(-0.08, 0.08), 0, random.nextDouble(-0.08, 0.08)));
    Scene scene =
        Scene.oneWay(
                CARRIER,
                Aperture.of(new Shape.Elements(elements)),
                1,
                List.of(GeneralScenes.target(given.x(), 0, given.z()).withTruePosition(truth)))
            .withSnr(random.nextDouble(10, 45));
    Estimation found =
        assertHighestPeak(local(scene, 0.15, random.nextInt()), elements, 1e-3, 1e-2);
    if (!Scenes.codes(found.warnings()).contains("ambiguous")) {
      assertThat(Bench.nees(found.targets().get(0), truth)).isLessThan(26);
    }
  }

  @ParameterizedTest
  @MethodSource(VARIANTS)
  void aFaintTargetsEstimateIsTheHighestPeakWithinTheRadius(Random random) {
    Point given = Bench.polar(random.nextDouble(2, 8), random.nextDouble(-45, 45), 0);
    Scene scene =
        Scene.oneWay(
                CARRIER,
                Aperture.of(new Shape.Line(128, Scene.LIGHT_SPEED / CARRIER / 2)),
                1,
                List.of(GeneralScenes.target(given.x(), 0, given.z())))
            .withSnr(random.nextDouble(-45, -22));
    Estimation found =
        assertHighestPeak(
            local(scene, random.nextDouble(0.1, 0.5), random.nextInt()),
            Bench.grid(128, 1, scene.wavelength() / 2),
            1e-2,
            2e-2);
    assertThat(Scenes.codes(found.warnings())).contains("weak-echo");
  }

  @ParameterizedTest
  @MethodSource(VARIANTS)
  void listedTargetsOnOneBearingAreBothFoundOrSaidToBeUnresolved(Random random) {
    Point near =
        Bench.polar(
            random.nextDouble(0.3, 0.6), random.nextDouble(-20, 20), random.nextDouble(-20, 20));
    List<Target> targets =
        Stream.of(near, near.times(random.nextDouble(1.2, 2)))
            .map(at -> Target.at(at, Complex.polar(1, random.nextDouble(2 * Math.PI))))
            .toList();
    double half = Scene.LIGHT_SPEED / CARRIER / 2;
    Scene scene =
        Scene.oneWay(CARRIER, Aperture.of(new Shape.Grid(16, 16, half, half)), 1, targets)
            .withSnr(random.nextDouble(10, 40));
    Estimation found =
        Capa.run(Scenario.of("pair", scene).withSeed(random.nextInt()).withEstimation(Scenes.BLIND))
            .estimation();
    assertThat(Scenes.codes(found.warnings())).contains("unresolved-targets");
    assertThat(
            found.warnings().stream().anyMatch(warning -> warning.field().startsWith("targets[")))
        .isEqualTo(Scans.sure(found).size() < 2);
  }
}
