package capa;

import capa.scenario.DesignOptions;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Axis;
import capa.scene.Band;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.ElementErrors;
import capa.scene.ElementPattern;
import capa.scene.Interval;
import capa.scene.PatternKind;
import capa.scene.Point;
import capa.scene.Polar;
import capa.scene.Pose;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.SnapshotOrder;
import capa.scene.Target;
import capa.scene.Timing;
import capa.scene.Units;
import capa.scene.User;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** A scenario with the values of the general NumPy model, general.py. */
public record GeneralCase(JsonNode json) {

  /** The model's own cases and those of make_general_cases.py. */
  public static List<GeneralCase> all() throws IOException {
    return read("general-cases.json", "random-general-cases.json", "constrained-cases.json");
  }

  /** The cases in these files of the folder of references. */
  public static List<GeneralCase> read(String... names) throws IOException {
    List<GeneralCase> cases = new ArrayList<>();
    for (String name : names) {
      try (InputStream in = GeneralCase.class.getResourceAsStream("/reference/" + name)) {
        JsonNode root = new ObjectMapper().readTree(in);
        items(root.isArray() ? root : root.get("cases")).map(GeneralCase::new).forEach(cases::add);
      }
    }
    return cases;
  }

  public static Stream<GeneralCase> having(String pointer) throws IOException {
    return all().stream().filter(one -> !one.json.at(pointer).isMissingNode());
  }

  public double number(String pointer) {
    return json.requiredAt(pointer).asDouble();
  }

  public DesignOptions fixed() {
    return DesignOptions.DEFAULT.withFixedWeights(
        items(json.at("/fixed/weights")).map(GeneralCase::complex).toList());
  }

  public Scene scene() {
    JsonNode given = json.get("scenario");
    double frequency = given.get("frequency").asDouble();
    double half = Scene.LIGHT_SPEED / frequency / 2;
    boolean oneWay = given.has("link");
    double power = given.path("power").asDouble(1);
    List<Target> targets =
        items(given.get("targets"))
            .map(
                target ->
                    target.has("reflection")
                        ? Target.at(
                            point(target.get("position")), complex(target.get("reflection")))
                        : Target.ofStrength(
                            point(target.get("position")),
                            oneWay
                                ? target.path("power").asDouble(power)
                                : target.path("rcs").asDouble(1),
                            target.path("phase").asDouble()))
            .toList();
    Scene scene =
        new Scene(
            frequency,
            oneWay ? null : aperture(given.get("tx"), half),
            aperture(given.get("rx"), half),
            power,
            given.path("noise").asDouble(1),
            ArrayKind.CONTINUOUS,
            targets,
            given.at("/targets/0").has("reflection") ? Units.PAPER : Units.RADAR,
            given.has("band") ? band(given.get("band"), frequency) : null,
            items(given.path("known")).map(axis -> Axis.valueOf(constant(axis.asText()))).toList(),
            given.path("samples").asLong(1),
            Scene.LIGHT_SPEED,
            items(given.path("users"))
                .map(
                    user ->
                        new User(
                            point(user.get("position")),
                            user.get("noise").asDouble(),
                            user.get("sinr").asDouble()))
                .toList());
    if (given.has("timing")) {
      scene = moving(scene, given);
    }
    return given.has("snr") ? scene.withSnr(given.get("snr").asDouble()) : scene;
  }

  private static Scene moving(Scene still, JsonNode given) {
    List<Target> targets = new ArrayList<>();
    for (Target target : still.targets()) {
      JsonNode velocity = given.get("targets").get(targets.size()).get("velocity");
      targets.add(velocity == null ? target : target.withVelocity(point(velocity)));
    }
    JsonNode timing = given.get("timing");
    return still
        .withTargets(targets)
        .withTiming(
            new Timing(
                timing.get("interval").asDouble(),
                SnapshotOrder.valueOf(constant(timing.path("order").asText("in-turn"))),
                timing.path("carrier").asText().equals("known")));
  }

  private static Band band(JsonNode band, double carrier) {
    Coherence coherence = Coherence.valueOf(constant(band.path("coherence").asText("full")));
    return band.has("frequencies")
        ? new Band(items(band.get("frequencies")).map(JsonNode::asDouble).toList(), coherence)
        : Band.around(carrier, band.get("width").asDouble(), band.get("count").asInt(), coherence);
  }

  private static Aperture aperture(JsonNode array, double half) {
    Shape shape;
    if (array.has("line")) {
      shape =
          new Shape.Line(array.at("/line/count").asInt(), array.at("/line/spacing").asDouble(half));
    } else if (array.has("grid")) {
      shape =
          new Shape.Grid(
              array.at("/grid/count/0").asInt(),
              array.at("/grid/count/1").asInt(),
              array.at("/grid/spacing/0").asDouble(half),
              array.at("/grid/spacing/1").asDouble(half));
    } else if (array.has("circle")) {
      shape =
          new Shape.Circle(
              array.at("/circle/count").asInt(), array.at("/circle/radius").asDouble());
    } else if (array.has("elements")) {
      shape = new Shape.Elements(items(array.get("elements")).map(GeneralCase::point).toList());
    } else {
      shape = new Shape.Rectangle(interval(array.get("x")), interval(array.get("y")));
    }
    return new Aperture(
            shape,
            new Pose(
                array.has("origin") ? point(array.get("origin")) : Pose.DEFAULT.origin(),
                array.has("facing") ? point(array.get("facing")) : Pose.DEFAULT.facing(),
                array.has("up") ? point(array.get("up")) : Pose.DEFAULT.up()))
        .withPattern(
            new ElementPattern(
                array.path("pattern").isObject()
                    ? PatternKind.COSINE
                    : PatternKind.valueOf(constant(array.path("pattern").asText("isotropic"))),
                array.at("/pattern/cosine").asDouble(),
                array.path("gain").asDouble()))
        .withErrors(
            new ElementErrors(
                array.at("/errors/gain").asDouble(),
                array.at("/errors/phase").asDouble(),
                array.at("/errors/position").asDouble()));
  }

  private static Point point(JsonNode point) {
    return point.isArray()
        ? Point.of(items(point).mapToDouble(JsonNode::asDouble).toArray())
        : new Polar(
                point.get("range").asDouble(),
                point.path("azimuth").asDouble(),
                point.path("elevation").asDouble())
            .toPoint();
  }

  private static Interval interval(JsonNode pair) {
    return new Interval(pair.get(0).asDouble(), pair.get(1).asDouble());
  }

  private static Complex complex(JsonNode pair) {
    return new Complex(pair.get(0).asDouble(), pair.get(1).asDouble());
  }

  private static String constant(String name) {
    return name.toUpperCase(Locale.ROOT).replace('-', '_');
  }

  private static Stream<JsonNode> items(JsonNode list) {
    return StreamSupport.stream(list.spliterator(), false);
  }

  @Override
  public String toString() {
    return json.at("/scenario/id").asText();
  }
}
