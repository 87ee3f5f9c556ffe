package capa.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Axis;
import capa.scene.Band;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Pose;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.SnapshotOrder;
import capa.scene.Target;
import capa.scene.Timing;
import capa.scene.Units;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ScenarioWriterTest {
  @Property(tries = 500, seed = "12")
  void anySceneReadsBackEqual(@ForAll long seed) {
    Scenario scenario = scenario(new Random(seed));
    assertThat(
            ScenarioReader.fromTree(Json.parse(ScenarioWriter.write(scenario)), Purpose.LOCATE)
                .orThrow())
        .isEqualTo(scenario);
  }

  @Test
  void anEvenBandStaysAWidthAndACount() {
    assertThat(BandFields.write(Band.around(28e9, 123.4e6, 4095, Coherence.FULL), 28e9))
        .isEqualTo(Map.of("width", 123.4e6, "count", 4095, "coherence", "full"));
  }

  /** Made-up ids are hashes of these bytes, and the first release must read them. */
  @Test
  void aScenarioOfTheFirstReleaseIsWrittenAsThatReleaseWroteIt() throws IOException {
    assertThat(new String(ScenarioWriter.write(Samples.scenario(1)), UTF_8))
        .isEqualTo(new String(Samples.resource("/v1/scenario.json"), UTF_8).strip());
    assertThat(Samples.read(Samples.JSON.replace("\"id\": \"a\",", "")).id())
        .isEqualTo("scenario-be4750690702f4f9");
  }

  static Scenario scenario(Random random) {
    boolean oneWay = random.nextInt(3) == 0;
    Units units = oneWay || random.nextBoolean() ? Units.RADAR : Units.PAPER;
    double frequency = positive(random);
    double power = random.nextBoolean() ? 0.25 : positive(random);
    Scene scene =
        new Scene(
            frequency,
            oneWay ? null : aperture(random),
            aperture(random),
            power,
            random.nextBoolean() ? null : positive(random),
            ArrayKind.values()[random.nextInt(2)],
            Stream.generate(() -> target(random, units, power)).limit(random.nextInt(3)).toList(),
            units,
            random.nextBoolean() ? null : band(random, frequency),
            random.nextBoolean()
                ? null
                : Stream.of(Axis.values()).filter(axis -> random.nextBoolean()).toList(),
            1 + random.nextInt(2),
            random.nextBoolean() ? Scene.LIGHT_SPEED : positive(random),
            List.of());
    Scenario scenario = Scenario.of("any", scene);
    if (random.nextBoolean()) {
      scenario = inMotion(scenario, random);
    }
    return oneWay
        ? scenario
        : scenario.withDesign(
            scenario
                .design()
                .withMethod(DesignOptions.Method.values()[random.nextInt(5)])
                .withSteering(DesignOptions.Steering.values()[random.nextInt(2)]));
  }

  private static Scenario inMotion(Scenario still, Random random) {
    boolean oneWay = still.scene().isOneWay();
    Timing timing =
        new Timing(
            positive(random),
            random.nextBoolean() ? null : SnapshotOrder.values()[random.nextInt(2)],
            oneWay && random.nextBoolean());
    List<Target> targets =
        still.scene().targets().stream()
            .map(target -> target.withVelocity(random.nextBoolean() ? Point.ZERO : point(random)))
            .map(target -> target.withTrueVelocity(random.nextBoolean() ? null : point(random)))
            .toList();
    return still
        .withScene(still.scene().withTiming(timing).withTargets(targets))
        .withDesign(still.design().withHorizon(oneWay ? 0 : random.nextInt(2) * positive(random)))
        .withEstimation(
            still.estimation().withMaxSpeed(random.nextBoolean() ? null : positive(random)));
  }

  private static Target target(Random random, Units units, double power) {
    return units == Units.PAPER
        ? Target.at(point(random), new Complex(random.nextGaussian(), random.nextGaussian()))
        : Target.ofStrength(
            point(random),
            random.nextBoolean() ? power : positive(random),
            random.nextInt(2) * random.nextDouble(-400, 400));
  }

  private static Band band(Random random, double carrier) {
    Coherence coherence = Coherence.values()[random.nextInt(3)];
    int count = 1 + random.nextInt(9);
    return random.nextBoolean()
        ? Band.around(carrier, carrier * random.nextDouble(), count, coherence)
        : new Band(Stream.generate(() -> positive(random)).limit(count).toList(), coherence);
  }

  private static Aperture aperture(Random random) {
    int count = 1 + random.nextInt(5);
    Interval span = new Interval(-positive(random), positive(random));
    List<Shape> shapes =
        List.of(
            new Shape.Rectangle(span, new Interval(0, 1)),
            new Shape.Line(count, positive(random)),
            new Shape.Grid(count, 2, positive(random), positive(random)),
            new Shape.Circle(count, positive(random)),
            new Shape.Elements(Stream.generate(() -> point(random)).limit(count).toList()));
    return new Aperture(
        shapes.get(random.nextInt(shapes.size())),
        random.nextBoolean()
            ? Pose.DEFAULT
            : new Pose(point(random), point(random), point(random)));
  }

  private static Point point(Random random) {
    return new Point(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
  }

  private static double positive(Random random) {
    return Math.pow(10, random.nextDouble(-20, 20));
  }
}
