package capa.tracking;

import capa.model.KnownAxes;
import capa.scenario.EstimationOptions;
import capa.scenario.Limits;
import capa.scenario.Scenario;
import capa.scene.Covariance;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.Target;
import capa.scene.Units;
import capa.uncertainty.PositionSamples;
import capa.uncertainty.UncertaintyBasis;
import java.util.List;

/** Turns tracks into the scenario of a look. */
final class Aim {
  /** The most transmit beams over which one track's power is spread, which bounds a step's time. */
  private static final int MAX_BEAMS = 160;

  /** Fewer for a track that was just missed, since a search follows if it is missed again. */
  private static final int MAX_BEAMS_UNSEEN = 24;

  private Aim() {}

  /** The default of the known axes depends on the targets, which change from look to look. */
  static Scenario withKnownAxesStated(Scenario given) {
    Scenario scenario = KnownAxes.applyTo(given);
    Scene scene = scenario.scene();
    return scene.rx().shape() instanceof Shape.Rectangle
        ? scenario
        : scenario.withScene(scene.withKnown(scene.knownAxes()));
  }

  /** Currents for the predictions' uncertainty, and a local search of all of it. */
  static Scenario at(Scenario base, List<Track> tracks) {
    Scene scene = base.scene();
    FieldOfView view = FieldOfView.of(base);
    List<Target> targets =
        tracks.stream().map(track -> target(base, view, track, tracks.size())).toList();
    EstimationOptions given = base.estimation();
    return base.withScene(scene.withTargets(targets))
        .withEstimation(
            new EstimationOptions(
                EstimationOptions.Search.LOCAL,
                given.radius(),
                null,
                null,
                given.falseAlarmRate(),
                given.dynamicRange(),
                null,
                0,
                null));
  }

  /** A {@link Flood}, and a blind search. */
  static Scenario everywhere(Scenario base) {
    EstimationOptions given = base.estimation();
    return Flood.of(base)
        .withEstimation(
            new EstimationOptions(
                EstimationOptions.Search.BLIND,
                null,
                null,
                given.region(),
                given.falseAlarmRate(),
                given.dynamicRange(),
                given.grid(),
                0,
                null));
  }

  private static Target target(Scenario base, FieldOfView view, Track track, int count) {
    boolean missed = track.misses() > 0;
    Motion motion =
        missed
            ? track.motion().jolted(track.unseen(), base.tracking().velocityStd())
            : track.motion();
    int most = Math.min(missed ? MAX_BEAMS_UNSEEN : MAX_BEAMS, Limits.SPREAD_FUNCTIONS / count);
    Covariance spread =
        view.narrowed(
            motion.position(), motion.positionCovariance(), PositionSamples.MAX_DEVIATIONS + 2);
    Target target = Target.at(motion.position(), track.reflection());
    if (base.scene().units() == Units.RADAR) {
      // As a scenario's text holds it, so that a loop over Kafka gives the same numbers.
      target = Target.ofStrength(target.position(), target.strength(), target.phase());
    }

    while (UncertaintyBasis.beams(view.physics(), target.withUncertainty(spread)) > most) {
      spread = spread.times(0.8);
    }
    return target.withUncertainty(spread);
  }
}
