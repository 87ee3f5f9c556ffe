package capa.events;

import capa.Capa;
import capa.scenario.DesignOptions.Method;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Axis;
import capa.scene.Band;
import capa.scene.Scene;
import capa.scene.Timing;
import capa.scene.Units;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads and writes the fields of a scenario that describe the physical set-up. */
final class SceneFields {
  private final Field root;
  private final boolean designs;
  private final boolean oneWay;
  private final List<Field> targets;
  private final boolean hasSnr;

  private enum Link {
    ROUND_TRIP,
    ONE_WAY
  }

  private SceneFields(Field root, Purpose purpose) {
    this.root = root;
    designs = purpose == Purpose.DESIGN;
    oneWay = root.get("link").choice(Link.values(), Link.ROUND_TRIP) == Link.ONE_WAY;
    Field listed = root.getEvenIfEmpty("targets");
    targets = listed.value() instanceof Map ? List.of(listed) : listed.items("a list of targets");
    hasSnr = root.get("snr").isPresent();
  }

  static Scene read(Field root, Purpose purpose) {
    return new SceneFields(root, purpose).read();
  }

  static Map<String, Object> write(Scene scene) {
    Band band = scene.band();
    Timing timing = scene.timing();
    // If no target and no link shows the system of units, the power is written with its unit to
    // show it.
    boolean namesUnit =
        scene.units() == Units.RADAR && scene.targets().isEmpty() && !scene.isOneWay();
    return TreeWriter.object(
        "frequency",
        scene.frequency(),
        "band",
        band == null ? null : BandFields.write(band, scene.frequency()),
        "speed",
        scene.speed() == Scene.LIGHT_SPEED ? null : scene.speed(),
        "link",
        scene.isOneWay() ? Link.ONE_WAY : null,
        "tx",
        scene.isOneWay() ? null : ArrayFields.write(scene.tx()),
        "rx",
        ArrayFields.write(scene.rx()),
        "power",
        namesUnit ? scene.power() + " W" : scene.power(),
        "noise",
        scene.statedNoise(),
        "samples",
        scene.samples() == 1 ? null : scene.samples(),
        "timing",
        timing == null ? null : TimingFields.write(timing),
        "array",
        scene.array(),
        "known",
        scene.known(),
        "targets",
        scene.targets().stream().map(t -> TargetFields.write(t, scene)).toList(),
        "users",
        scene.users().isEmpty() ? null : scene.users());
  }

  private Scene read() {
    double frequency = root.require("frequency").number(Quantity.FREQUENCY, 0);
    double speed = root.get("speed").number(Quantity.SPEED, Scene.LIGHT_SPEED);
    // A frequency or a speed that gives no wavelength is refused later, under its own name.
    double wavelength = speed / frequency;
    ArrayFields arrays =
        new ArrayFields(wavelength > 0 && Double.isFinite(wavelength) ? wavelength : 1);
    // Orthogonal signals illuminate whatever is found, so they need a transmitter even if no target
    // is listed.
    boolean orthogonal =
        root.get("design").get("method").choice(OptionFields.METHODS, Method.SMGD)
            == Method.ORTHOGONAL;
    boolean transmits = !oneWay && (designs || orthogonal || !targets.isEmpty());
    Aperture tx = transmitter(arrays, transmits);
    Aperture rx = arrays.read(root.require("rx"));
    UnitChoice units = new UnitChoice(root, targets, oneWay);
    double power = units.power(transmits && !hasSnr ? root.require("power") : root.get("power"));
    Double noise = noise(units);
    if (designs && !root.getEvenIfEmpty("targets").isPresent()) {
      root.require("targets");
    }
    boolean hasDefault = hasSnr || (oneWay && root.get("power").isPresent());
    TargetFields reader =
        new TargetFields(
            units.units(), oneWay, hasDefault ? Double.valueOf(oneWay ? power : 1) : null);
    Scene scene =
        new Scene(
            frequency,
            tx == null && !oneWay ? rx : tx,
            rx,
            power,
            noise,
            root.get("array").choice(ArrayKind.values(), ArrayKind.CONTINUOUS),
            targets.stream().map(reader::read).toList(),
            units.units(),
            root.get("band").optional(band -> BandFields.read(band, frequency)),
            root.getEvenIfEmpty("known").optional(SceneFields::axes),
            root.get("samples").wholeNumber(1),
            speed,
            UserFields.read(root.get("users")),
            root.get("timing").optional(timing -> TimingFields.read(timing, oneWay)));
    return hasSnr ? withSnr(scene, root.get("snr")) : scene;
  }

  private @Nullable Aperture transmitter(ArrayFields arrays, boolean needed) {
    if (oneWay) {
      root.get("tx").refuse("has no place on a one-way link, where the targets emit");
      root.get("design").refuse("has no place on a one-way link, which sends no current");
      return null;
    }
    return (needed ? root.require("tx") : root.get("tx")).optional(arrays::read);
  }

  private @Nullable Double noise(UnitChoice units) {
    if (!designs) {
      root.get("snr")
          .refuse("is for a simulated echo; for a recorded one, give noise or leave both out");
    } else if (root.get("noise").isPresent()) {
      root.get("snr").refuse("cannot be given together with noise; keep one");
    } else if (!hasSnr) {
      root.require("noise", "is missing; give it, or snr in dB");
    }
    return root.get("noise").optional(units::noise);
  }

  private static List<Axis> axes(Field field) {
    return field.oneOrMore().stream().map(axis -> axis.choice(Axis.values(), Axis.X)).toList();
  }

  private static Scene withSnr(Scene scene, Field snr) {
    double decibels = snr.number(Quantity.DECIBELS, 0);
    if (!snr.errors().isEmpty()) {
      return scene;
    }
    if (!scene.targets().isEmpty()) {
      Scene noisy = scene.withSnr(decibels);
      if (noisy.noise() > 0 && Double.isFinite(noisy.noise())) {
        return noisy;
      }
    }
    try {
      // The cause usually lies in another field, which the scene's own check names.
      Capa.plan(Scenario.of("snr", scene.withNoise(1)));
      snr.reject(
          "out-of-range",
          "gives no usable noise: it is far out of range, or the first target lies at an array's centre; give noise in its place");
    } catch (RejectedException e) {
      snr.errors().addAll(e.errors());
    }
    return scene;
  }
}
