package capa.envelope;

import capa.imaging.BackProjection;
import capa.parallel.Work;
import capa.scene.Point;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Whether a neighbour of some bodies is a target of its own, or a sign of their envelopes. Both
 * stories are fitted, first with points alone and then with envelopes.
 */
final class Contest {
  /** Envelopes that are this many times a neighbour's energy leave errors that look like it. */
  static final double OVERSHADOWED = 10;

  /** Polynomials miss up to this share of an envelope, so explaining that much proves nothing. */
  private static final double REMAINDER = 1.0 / 30;

  /** Over a usual aperture, an antenna's pattern bends an echo by less than this share of it. */
  static final double BEYOND_A_PATTERN = 0.05;

  /** Points describe an echo well if a further one leaves this share of what it explains. */
  private static final double WELL_DESCRIBED = 0.25;

  /** Where envelopes hold this share of an echo, points cannot be told apart within a beam. */
  private static final double POORLY_DESCRIBED = 0.1;

  /** Rayleigh's dip between two peaks that are just resolved. */
  private static final double DIP = 0.81;

  private static final int SAMPLES_BETWEEN = 12;

  private Contest() {}

  /**
   * The fit with the neighbour if it wins, and otherwise that without.
   *
   * @param more the positions with the neighbour's, which is the last
   */
  static GroupFit winner(Settler settler, GroupFit without, List<Point> more) {
    Work.Both<Step, Step> stories =
        Work.both(
            true,
            () -> settler.points(more),
            () -> settler.points(Bodies.positions(without.bodies)));
    Step points = stories.first();
    double gain = points.fit.explained - stories.second().fit.explained;
    if (!(gain * OVERSHADOWED > without.explained - points.fit.explained)
        || points.fit.isDegenerate()
        || isBlurred(settler, points.fit, without.explained - points.fit.explained)) {
      return without;
    }
    GroupFit with = settler.grown(points).fit;
    double misfit = with.explained - points.fit.explained;
    double advantage = settler.worth(with) - settler.worth(without);
    double noisePeak = settler.setting().noisePeak();
    Body neighbour = with.bodies.get(more.size() - 1);
    Body nearest = nearest(settler.setting(), with);
    boolean apart =
        neighbour.position().distanceTo(nearest.position()) > settler.setting().wavelength();
    double pair =
        with.pointEnergy(more.size() - 1) + with.pointEnergy(with.bodies.indexOf(nearest));
    boolean beyondPatterns =
        apart
            && gain > Math.max(BEYOND_A_PATTERN * pair, noisePeak * settler.level())
            && misfit < WELL_DESCRIBED * gain
            && advantage > -2 * noisePeak;
    boolean exact = apart && with.arePoints() && settler.leavesOnlyNoise(with);
    boolean wins =
        beyondPatterns
            || (advantage > 0
                && (exact
                    || (with.explained - without.explained > REMAINDER * gain
                        && (apart || isResolved(settler, with)))));
    return wins && !isBlurred(settler, with, misfit) ? with : without;
  }

  /** The body nearest to the last. */
  private static Body nearest(Setting setting, GroupFit fit) {
    Point last = fit.bodies.get(fit.bodies.size() - 1).position();
    return fit.bodies.subList(0, fit.bodies.size() - 1).stream()
        .min(Comparator.comparingDouble(body -> setting.sharpness().between(last, body.position())))
        .orElseThrow();
  }

  /** Where points describe an echo poorly, only what its image shows apart is apart. */
  private static boolean isBlurred(Settler settler, GroupFit fit, double misfit) {
    return misfit > POORLY_DESCRIBED * fit.explained && !isResolved(settler, fit);
  }

  /** Whether the image dips between the last body and the nearest. */
  private static boolean isResolved(Settler settler, GroupFit fit) {
    Point from = nearest(settler.setting(), fit).position();
    Point step =
        fit.bodies.get(fit.bodies.size() - 1).position().minus(from).times(1.0 / SAMPLES_BETWEEN);
    double[] gains =
        BackProjection.gains(
            settler.setting().samples().with(settler.values()),
            IntStream.rangeClosed(0, SAMPLES_BETWEEN)
                .mapToObj(i -> from.plus(step.times(i)))
                .toList());
    return Arrays.stream(gains).min().orElseThrow()
        < DIP * Math.min(gains[0], gains[SAMPLES_BETWEEN]);
  }
}
