package capa.tracking;

import capa.physics.Physics;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.QuadratureOptions;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.Target;
import capa.scene.Units;
import capa.uncertainty.PositionSamples;
import capa.uncertainty.SpreadBasis;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Turns tracks into the scenario of a look. */
final class Aim {
  /** The most transmit beams over which one track's power is spread, which bounds a step's time. */
  private static final int MOST_BEAMS = 160;

  /** Fewer for a track that was just missed, since a search follows if it is missed again. */
  private static final int MOST_BEAMS_UNSEEN = 24;

  /** A focus this far out, as a share of the aperture's side, spreads the beam over ±68°. */
  private static final double FLOOD_FOCUS = 0.2;

  /** Where that is not clear of the arrays, the focus moves out in so many steps. */
  private static final int FOCUS_STEPS = 64;

  private Aim() {}

  /** The default of the known axes depends on the targets, which change from look to look. */
  static Scenario withKnownAxesStated(Scenario scenario) {
    Scene scene = scenario.scene();
    boolean neverAny = scene.rx().shape() instanceof Shape.Rectangle && scene.knownAxes().isEmpty();
    return neverAny ? scenario : scenario.withScene(scene.withKnown(scene.knownAxes()));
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
    Complex one = new Complex(1, 0);
    Target focus = Target.at(floodFocus(scene), one);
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

  /** As near the transmitter as both arrays allow, on the way to where the targets are. */
  private static Point floodFocus(Scene scene) {
    FieldOfView view = FieldOfView.of(scene);
    Aperture tx = scene.tx();
    double side =
        DoubleStream.of(tx.x().length(), tx.y().length())
            .filter(length -> length > 0)
            .min()
            .orElse(0);
    Point near =
        view.projected(tx.centre().plus(tx.pose().facing().unit().times(FLOOD_FOCUS * side)));
    double reach =
        near.distanceTo(scene.rx().centre())
            + scene.rx().diagonal()
            + FOCUS_STEPS * scene.wavelength();
    Point far =
        scene.targets().isEmpty()
            ? view.projected(near.plus(scene.rx().pose().facing().unit().times(reach)))
            : view.anchor();
    return IntStream.rangeClosed(0, FOCUS_STEPS)
        .mapToObj(step -> near.plus(far.minus(near).times((double) step / FOCUS_STEPS)))
        .filter(
            point ->
                view.clearance(point) > Math.min(0.99 * FLOOD_FOCUS * side, scene.wavelength())
                    && tx.distanceTo(point) > 0)
        .findFirst()
        .orElseThrow(
            () ->
                new RejectedException(
                    new Notice(
                        "no-targets",
                        "targets",
                        "must list a first guess that is clear of both arrays, since their poses do not tell where to search")));
  }

  private static Target target(Scenario base, Track track, int count) {
    boolean missed = track.misses() > 0;
    Motion motion =
        missed
            ? track.motion().jolted(track.unseen(), base.tracking().velocityStd())
            : track.motion();
    int most = Math.min(missed ? MOST_BEAMS_UNSEEN : MOST_BEAMS, Limits.SPREAD_FUNCTIONS / count);
    Covariance spread =
        FieldOfView.of(base.scene())
            .narrowed(motion.position(), motion.positionCovariance(), PositionSamples.REACH + 2);
    Target target = Target.at(motion.position(), track.reflection());
    if (base.scene().units() == Units.RADAR) {
      // As a scenario's text holds it, so that a loop over Kafka gives the same numbers.
      target = Target.ofStrength(target.position(), target.strength(), target.phase());
    }
    Physics physics = Physics.of(base.scene());
    while (SpreadBasis.beams(physics, target.withUncertainty(spread)) > most) {
      spread = spread.times(0.8);
    }
    return target.withUncertainty(spread);
  }
}
