package capa.scene;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A copy of a {@link Scene} whose fields can be set. */
final class SceneDraft {
  double frequency;
  @Nullable Aperture transmitter;
  Aperture rx;
  double power;
  @Nullable Double statedNoise;
  ArrayKind array;
  List<Target> targets;
  Units units;
  @Nullable Band band;
  @Nullable List<Axis> known;
  long samples;
  double speed;
  List<User> users;
  @Nullable Timing timing;

  SceneDraft(Scene scene) {
    frequency = scene.frequency();
    transmitter = scene.transmitter();
    rx = scene.rx();
    power = scene.power();
    statedNoise = scene.statedNoise();
    array = scene.array();
    targets = scene.targets();
    units = scene.units();
    band = scene.band();
    known = scene.known();
    samples = scene.samples();
    speed = scene.speed();
    users = scene.users();
    timing = scene.timing();
  }

  Scene scene() {
    return new Scene(
        frequency,
        transmitter,
        rx,
        power,
        statedNoise,
        array,
        targets,
        units,
        band,
        known,
        samples,
        speed,
        users,
        timing);
  }
}
