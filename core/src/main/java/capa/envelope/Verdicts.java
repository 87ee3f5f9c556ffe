package capa.envelope;

import capa.imaging.Sharpness;
import capa.matrix.ComplexMatrix;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.List;

/** How far each body of a finished fit can be trusted. */
final class Verdicts {
  /** Peaks that the model cannot account for come in crowds, which a target must clear by 10 dB. */
  private static final double ABOVE_THE_CROWD = 10;

  /** Echoes that a target causes elsewhere have less than this share of its energy. */
  static final double BEYOND_GHOSTS = 0.25;

  /**
   * A small antenna's or object's pattern leaves a point at least two thirds of an echo to explain.
   * A narrower beam comes from something large.
   */
  private static final double PATTERN_LOSS = 1.5;

  /** A pattern of amplitude is taken to come with a phase error of a tenth its size. */
  private static final double HIDDEN_PHASE = 0.01;

  /** A smooth error is largest in its lowest orders, which are the ones that look like a move. */
  private static final double LOWEST_ORDERS = 3;

  /** The share of an echo's energy, 0.03 rad of phase, below which a delay is not worth a word. */
  private static final double SLIGHT = 1e-3;

  /**
   * A level this many times the residue's own variance is not what a point's covariance assumes.
   */
  private static final double NOTICEABLE = 1.5;

  private final Bodies bodies;
  private final Setting setting;
  private final Residue residue;
  private final boolean hopeless;

  /** The strongest peak that does not stand out from the clutter. */
  private final double crowd;

  /** With the gain of the strongest peak that was left, or 0 if only noise was. */
  Verdicts(Bodies bodies, double leftover) {
    this.bodies = bodies;
    setting = bodies.setting;
    residue = bodies.residue();
    hopeless = leftover > 0 && bodies.areHopeless();
    double typical = bodies.crowd().stream().mapToDouble(this::pointEnergy).average().orElse(0);
    crowd =
        bodies.all().stream()
            .filter(body -> residue.level(body.position()) > residue.white && !standsOut(body))
            .mapToDouble(this::pointEnergy)
            .reduce(Math.max(leftover, typical), Math::max);
  }

  Sighting of(Body body) {
    double energy = pointEnergy(body);
    double strongest = bodies.all().stream().mapToDouble(this::pointEnergy).max().orElseThrow();
    boolean leading = !hopeless && energy > BEYOND_GHOSTS * strongest;
    boolean sure = standsOut(body) && (leading || energy > ABOVE_THE_CROWD * crowd);
    Covariance error = modelError(body);
    // Between a transmitter and a receiver, both of theirs and the target's own change with the
    // channel.
    int patterns = setting.samples().channels().tx().isEmpty() ? 1 : 3;
    boolean extended = 1 + body.directedShare() > Math.pow(PATTERN_LOSS, patterns);
    if (extended) {
      Point size = BodySearch.companion(bodies, body).position().minus(body.position());
      error = error.plus(product(size, size));
    }
    return new Sighting(body.position(), error, body.energy(setting.samples()), !sure, extended);
  }

  private double pointEnergy(Body body) {
    return body.bare().energy(setting.samples());
  }

  private boolean standsOut(Body body) {
    return pointEnergy(body) > setting.clutterPeak() * residue.level(body.position());
  }

  /**
   * A phase error that slopes like a move cannot be seen. It is judged by the phase error that can,
   * and a slope of φ radians rms is a move of φ widths. Clutter and neighbours' envelopes add what
   * the fit's equations say.
   */
  private Covariance modelError(Body body) {
    List<Point> steps = setting.sharpness().steps(body.position(), setting.free());
    ComplexMatrix envelope = body.envelope();
    double phase = 0;
    for (int i = 1; i < envelope.re().length; i++) {
      phase +=
          envelope.im()[i] * envelope.im()[i] + HIDDEN_PHASE * envelope.re()[i] * envelope.re()[i];
    }
    phase *= LOWEST_ORDERS / envelope.normSquared();
    List<Body> group = bodies.near(body.position());
    double level = residue.level(body.position());
    boolean entangled = group.size() > 1 && !group.stream().allMatch(Body::isPoint);
    double[][] spread = new double[steps.size()][steps.size()];
    if (entangled || level > NOTICEABLE * residue.measured) {
      spread = bodies.settler(group, body.position()).evaluate(group).spread(0).orElse(spread);
    }
    Covariance error = Covariance.ofDeviations(0, 0, 0);
    for (int i = 0; i < steps.size(); i++) {
      for (int j = 0; j < steps.size(); j++) {
        double variance = level * spread[i][j] + (i == j ? phase : 0);
        error = error.plus(product(steps.get(i), steps.get(j)).times(variance));
      }
    }
    return error;
  }

  private static Covariance product(Point a, Point b) {
    return new Covariance(
        a.x() * b.x(), a.x() * b.y(), a.x() * b.z(), a.y() * b.y(), a.y() * b.z(), a.z() * b.z());
  }

  /**
   * Whether a body's delay and its wavefront disagree on where it is: with a gain at each
   * frequency, a move explains more than noise would, and more than all the envelope that is then
   * left. A resonant target may have been split along its range, so bodies that only their delay
   * tells apart are asked as one, at their mean position.
   */
  boolean isDelayed(Body body) {
    Setting loose = setting.incoherent();
    List<Body> parts =
        bodies.all().stream().filter(other -> differInDelayAlone(body, other, loose)).toList();
    double energy = parts.stream().mapToDouble(this::pointEnergy).sum();
    Point mean =
        parts.stream()
            .map(part -> part.position().minus(body.position()).times(pointEnergy(part) / energy))
            .reduce(body.position(), Point::plus);
    ComplexMatrix own = setting.plus(residue.samples.values(), 1, parts);
    double level =
        new Residue(loose, residue.samples.values(), 0, residue.white).level(body.position());
    Settler settler = new Settler(loose, own, level);
    Step tied = settler.evaluate(List.of(Body.point(loose.samples(), mean)));
    Step moved = settler.refined(tied);
    double gain = moved.fit.explained - tied.fit.explained;
    return gain > Math.max(setting.clutterPeak() * level, SLIGHT * moved.fit.explained)
        && gain > settler.grown(moved).fit.explained - moved.fit.explained;
  }

  private boolean differInDelayAlone(Body one, Body other, Setting loose) {
    double apart = loose.sharpness().between(one.position(), other.position());
    return apart < Sharpness.BEAM
        && 2 * apart <= setting.sharpness().between(one.position(), other.position());
  }
}
