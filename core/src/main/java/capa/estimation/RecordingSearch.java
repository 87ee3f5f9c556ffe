package capa.estimation;

import capa.current.Excitation;
import capa.imaging.DefaultRegion;
import capa.imaging.Image;
import capa.model.Parameters;
import capa.parallel.Progress;
import capa.scenario.Notice;
import capa.scenario.Region;
import capa.scene.Axis;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The {@link Estimator} for a recording. */
public record RecordingSearch(Estimator estimator) {

  /** The recording's sizes, positions and frequencies must be sound. */
  public static RecordingSearch of(Recording recording, RecordingOptions options) {
    List<Notice> notices = new ArrayList<>();
    Reception reception = Receptions.of(recording, options.noise(), notices);
    Region region = options.estimation().region();
    List<Axis> known =
        region == null ? DefaultRegion.knownAxes(Sampling.channels(reception)) : region.knownAxes();
    if (region == null && !known.isEmpty()) {
      notices.add(
          Notice.of(
              "known-by-default",
              "estimation.region",
              "is not given, and the antennas lie on a line or a ring, so the targets are taken to have their %s",
              known.get(0).name().toLowerCase(Locale.ROOT)));
    }
    // Each channel's own response holds both legs, so the targets might as well emit.
    return new RecordingSearch(
        new Estimator(
            reception,
            Parameters.of(known, options.coherence(), reception.wavenumbers()),
            new Excitation.Emission(1),
            options.estimation(),
            Calibration.none(options.noise() != null),
            notices));
  }

  public Estimation locate(Progress progress) {
    return estimator.confined(progress);
  }

  public Image image(Estimation estimation) {
    return Images.of(
        estimator.reception(),
        estimator.parameters(),
        estimator.excitation(),
        estimator.options().region(),
        estimation);
  }
}
