package capa.events;

import capa.scenario.Look;
import capa.scenario.Scenario;
import capa.scenario.TrackingOptions;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a scenario's fields. Their syntax, types and units are checked here, and their values by
 * the core.
 */
final class ScenarioFields {
  static final int MAX_ID_LENGTH = 200;

  private ScenarioFields() {}

  static Scenario read(Field root, Purpose purpose) {
    root.only(
        "frequency",
        "tx",
        "rx",
        "power",
        "noise",
        "targets",
        "id",
        "version",
        "seed",
        "array",
        "quadrature",
        "design",
        "estimation",
        "tracking",
        "$schema");
    checkVersion(root);
    String id = root.get("id").text();
    if (root.get("id").isPresent() && !isUsableId(id)) {
      root.get("id").reject("out-of-range", "must have 1 to " + MAX_ID_LENGTH + " characters");
    }
    Scenario scenario =
        new Scenario(
            id,
            root.get("seed").wholeNumber(0),
            scene(root, purpose),
            OptionFields.quadrature(root.get("quadrature")),
            OptionFields.design(root.get("design")),
            OptionFields.estimation(root.get("estimation")),
            tracking(root.get("tracking")));
    return id.isEmpty()
        ? scenario.withId(ScenarioReader.madeUpId(ScenarioWriter.write(scenario)))
        : scenario;
  }

  static boolean isUsableId(String id) {
    return !id.isBlank() && id.length() <= MAX_ID_LENGTH;
  }

  static void checkVersion(Field root) {
    long version = root.get("version").wholeNumber(Events.VERSION);
    if (version != Events.VERSION) {
      root.get("version")
          .reject(
              "unknown-version",
              "is " + version + ", but this capa reads version " + Events.VERSION);
    }
  }

  private static Scene scene(Field root, Purpose purpose) {
    boolean transmits =
        purpose == Purpose.DESIGN
            || (root.get("targets").value() instanceof List<?> list && !list.isEmpty());
    double frequency = root.require("frequency").number(Quantity.FREQUENCY, 0);
    Aperture tx =
        aperture(transmits || root.get("tx").isPresent() ? root.require("tx") : root.get("rx"));
    Aperture rx = aperture(root.require("rx"));
    double power =
        (transmits ? root.require("power") : root.get("power")).number(Quantity.POWER, 1);
    double noise = root.require("noise").number(Quantity.NOISE, 0);
    List<Target> targets = new ArrayList<>();
    for (Field target :
        (transmits ? root.require("targets") : root.get("targets")).items("a list of targets")) {
      targets.add(target(target));
    }
    return new Scene(
        frequency,
        tx,
        rx,
        power,
        noise,
        root.get("array").choice(ArrayKind.values(), ArrayKind.CONTINUOUS),
        targets);
  }

  private static TrackingOptions tracking(Field field) {
    field.only("accelerationStd", "velocityStd", "interval", "searchInterval", "look");
    TrackingOptions usual = TrackingOptions.DEFAULT;
    Field look = field.get("look").only("run", "number", "time", "next");
    Field next = look.get("next");
    return new TrackingOptions(
        field.get("accelerationStd").number(Quantity.ACCELERATION, usual.accelerationStd()),
        field.get("velocityStd").number(Quantity.SPEED, usual.velocityStd()),
        field.get("interval").number(Quantity.TIME, usual.interval()),
        field.get("searchInterval").number(Quantity.TIME, usual.searchInterval()),
        look.isPresent()
            ? new Look(
                look.require("run").text(),
                look.require("number").wholeNumber(0),
                look.require("time").number(Quantity.TIME, 0),
                next.isPresent() ? Double.valueOf(next.number(Quantity.TIME, 0)) : null)
            : null);
  }

  private static Aperture aperture(Field field) {
    field.only("x", "y");
    return new Aperture(Values.interval(field.require("x")), Values.interval(field.require("y")));
  }

  private static Target target(Field field) {
    field.only("position", "reflection", "truePosition", "positionStd", "positionCovariance");
    Field truth = field.get("truePosition");
    return new Target(
        Values.point(field.require("position")),
        Values.complex(field.require("reflection")),
        truth.isPresent() ? Values.point(truth) : null,
        uncertainty(field.get("positionStd"), field.get("positionCovariance")));
  }

  private static @Nullable Covariance uncertainty(Field deviation, Field covariance) {
    if (!deviation.isPresent()) {
      return covariance.isPresent() ? Values.covariance(covariance) : null;
    }
    if (covariance.isPresent()) {
      covariance.reject("conflict", "cannot be given together with positionStd; keep one");
    }
    Point std =
        deviation.value() instanceof List
            ? Values.point(deviation)
            : new Point(1, 1, 1).times(deviation.number(Quantity.LENGTH, 0));
    Covariance result = Covariance.ofDeviations(std.x(), std.y(), std.z());
    if (std.x() < 0 || std.y() < 0 || std.z() < 0) {
      deviation.reject("out-of-range", "must not be negative");
    }
    if (!Double.isFinite(result.trace())) {
      deviation.reject("out-of-range", "is too large to square");
    }
    return result;
  }
}
