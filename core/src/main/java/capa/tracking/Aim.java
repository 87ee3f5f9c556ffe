package capa.tracking;

import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.Limits;
import capa.scenario.QuadratureOptions;
import capa.scenario.Scenario;
import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import capa.uncertainty.PositionSamples;
import capa.uncertainty.SpreadBasis;
import java.util.List;

/** Turns tracks into the scenario of a look. */
final class Aim {
  /** The most transmit beams over which one track's power is spread, which bounds a step's time. */
  private static final int MOST_BEAMS = 160;

  /** Fewer for a track that was just missed, since a search follows if it is missed again. */
  private static final int MOST_BEAMS_UNSEEN = 24;

  /** A focus this far out, as a share of the aperture's side, spreads the beam over ±68°. */
  private static final double FLOOD_FOCUS = 0.2;

  private static final double NEAREST_WAVELENGTHS = 4;

  private Aim() {}

  /** Whether a prediction lies where a current can be focused. */
  static boolean canReach(Scene scene, Track track) {
    return track.motion().position().z() > NEAREST_WAVELENGTHS * scene.wavelength();
  }

  /** Currents for the predictions' uncertainty, and a local search of all of it. */
  static Scenario at(Scenario base, List<Track> tracks) {
    Scene scene = base.scene();
    List<Target> targets =
        tracks.stream().map(track -> target(base, track, tracks.size())).toList();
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

  /**
   * One current that lights the whole field of view, by diverging from a near focus; and a blind
   * search.
   */
  static Scenario everywhere(Scenario base) {
    Scene scene = base.scene();
    double side = Math.min(scene.tx().x().length(), scene.tx().y().length());
    Complex one = new Complex(1, 0);
    Target focus = Target.at(scene.tx().centre().plus(new Point(0, 0, FLOOD_FOCUS * side)), one);
    EstimationOptions given = base.estimation();
    return base.withScene(scene.withTargets(List.of(focus)))
        .withQuadrature(QuadratureOptions.DEFAULT)
        .withDesign(
            DesignOptions.DEFAULT.withBasis(BasisKind.MATCHED).withFixedWeights(List.of(one)))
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

  private static Target target(Scenario base, Track track, int count) {
    boolean missed = track.misses() > 0;
    Motion motion =
        missed
            ? track.motion().jolted(track.unseen(), base.tracking().velocityStd())
            : track.motion();
    int most = Math.min(missed ? MOST_BEAMS_UNSEEN : MOST_BEAMS, Limits.SPREAD_FUNCTIONS / count);
    Covariance spread = motion.positionCovariance();
    double deepest = motion.position().z() / (PositionSamples.REACH + 2);
    spread = spread.times(Math.min(1, deepest * deepest / spread.zz()));
    Target target = Target.at(motion.position(), track.reflection());
    while (SpreadBasis.beams(base.scene(), target.withUncertainty(spread)) > most) {
      spread = spread.times(0.8);
    }
    return target.withUncertainty(spread);
  }
}
