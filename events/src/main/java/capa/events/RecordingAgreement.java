package capa.events;

import capa.estimation.Recording;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Aperture;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.List;
import java.util.stream.IntStream;

/** Checks that a scene could be the one in which a recording was made. */
final class RecordingAgreement {
  /**
   * This many channels are enough to detect another set-up, and few enough to compare with every
   * element.
   */
  private static final int CHECKED_CHANNELS = 64;

  /** The relative tolerance of a frequency, which is far above the rounding of single precision. */
  private static final double FREQUENCY_TOLERANCE = 1e-5;

  /**
   * The tolerance of a position in wavelengths, which allows for positions that were written with
   * few digits.
   */
  private static final double POSITION_TOLERANCE = 0.05;

  private RecordingAgreement() {}

  static void require(Scene scene, Recording recording) {
    List<Double> stated = scene.frequencies();
    List<Double> held = recording.frequencies();
    require(
        stated.size() == held.size()
            && IntStream.range(0, held.size())
                .allMatch(f -> Math.abs(stated.get(f) / held.get(f) - 1) < FREQUENCY_TOLERANCE),
        scene.band() == null ? "frequency" : "band");
    require(holds(scene, scene.rx(), recording.rx()), "rx");
    if (scene.isOneWay()) {
      require(recording.tx().isEmpty(), "link");
    } else if (!scene.tx().equals(scene.rx())) {
      // If a scenario gave no tx, its rx stands in for it, and there is nothing to compare.
      require(!recording.tx().isEmpty() && holds(scene, scene.tx(), recording.tx()), "tx");
    }
  }

  private static boolean holds(Scene scene, Aperture array, List<Point> antennas) {
    int step = 1 + antennas.size() / CHECKED_CHANNELS;
    return IntStream.iterate(0, i -> i < antennas.size(), i -> i + step)
        .allMatch(i -> array.distanceTo(antennas.get(i)) < POSITION_TOLERANCE * scene.wavelength());
  }

  private static void require(boolean agrees, String field) {
    if (!agrees) {
      throw new RejectedException(
          new Notice(
              "conflict",
              field,
              "does not agree with the recording, which holds its own antennas and frequencies; its scenario needs only band.coherence and estimation"));
    }
  }
}
