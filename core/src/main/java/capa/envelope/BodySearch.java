package capa.envelope;

import capa.imaging.BackProjection;
import capa.imaging.PeakSearch;
import capa.imaging.Samples;
import capa.imaging.Sharpness;
import capa.matrix.ComplexMatrix;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Adds a body at the strongest peak of what is left, for as long as that stands out from its
 * surroundings. Then it asks of each body whether it is needed, and whether it is really two.
 */
final class BodySearch {

  /** A peak's gain can grow by about this factor once it is refined. */
  private static final double REFINED = 1.25;

  /** Within this many widths of another, a body may be no more than a patch on it. */
  private static final double CROWDED = 2 * Sharpness.BEAM;

  /** An antenna's pattern leaves peaks of about this share of a target's energy. */
  private static final double STRONG = 0.015;

  /** After this many peaks in a row that clutter could explain, the rest is clutter too. */
  private static final int MAX_CLUTTER = 3;

  private static final int MAX_REVIEWS = 6;

  private final Bodies bodies;
  private final Setting setting;
  private final Function<Samples, Optional<Point>> detector;
  private final int most;

  /** How many peaks in a row clutter could explain. */
  private int clutter;

  private double leftover;

  BodySearch(Bodies bodies, Function<Samples, Optional<Point>> detector, int most) {
    this.bodies = bodies;
    this.detector = detector;
    this.most = most;
    setting = bodies.setting;
  }

  /** The gain of the strongest peak that is left, if it is more than noise; otherwise 0. */
  double leftover() {
    return leftover;
  }

  /** Tries some positions first, which may come from an earlier fit. */
  void run(List<Point> seeds) {
    seeds.forEach(this::addIfStrong);
    // An envelope would swallow a neighbour that has not been found, so the strong come first.
    for (int round = 0; round < 2 * most && !bodies.areHopeless(); round++) {
      Point peak = detector.apply(bodies.residue().samples).orElse(null);
      if (!isDirectPath(peak) && (peak == null || !addIfStrong(peak))) {
        break;
      }
    }
    if (!bodies.areHopeless()) {
      prune();
      bodies.settle();
    }
    for (int review = 0; review < MAX_REVIEWS; review++) {
      double settledAt = bodies.residue().white;
      for (int added = 0; added <= most && addStrongest(); added++) {
        if (bodies.residue().white < settledAt / 4 && bodies.all().size() > 1) {
          bodies.settle();
          settledAt = bodies.residue().white;
        }
      }
      double before = bodies.residue().energy;
      if (isFutile() && leftover > 0) {
        return;
      }
      bodies.settle();
      boolean changed = prune();
      for (Body body : bodies.all()) {
        changed |= bodies.all().size() < most && bodies.all().contains(body) && split(body);
      }
      if (!changed && bodies.residue().energy * REFINED > before) {
        return;
      }
    }
  }

  /** Whether further peaks would only be more of the same. */
  private boolean isFutile() {
    return bodies.areHopeless() || !bodies.crowd().isEmpty();
  }

  /** Adds a point that is strong beside the strongest, and tells whether the fit has changed. */
  private boolean addIfStrong(Point peak) {
    List<Body> group = bodies.near(peak);
    Settler settler = bodies.settler(group, peak);
    GroupFit points = settler.points(with(group, peak)).fit;
    GroupFit before = group.isEmpty() ? null : settler.evaluate(group).fit;
    double gain = points.explained - (before == null ? 0 : before.explained);
    double bar =
        settler.level() > bodies.residue().white ? setting.clutterPeak() : setting.noisePeak();
    if (bodies.all().size() >= most
        || !(gain > Math.max(STRONG * bodies.strongest(), bar * settler.level()))) {
      return false;
    }
    if (before != null && (points.isDegenerate() || group.size() == Bodies.LARGEST_GROUP)) {
      bodies.replace(group, settler, settler.grown(settler.evaluate(group)).fit.bodies);
      return before.arePoints();
    }
    bodies.replace(group, settler, points.bodies);
    return true;
  }

  /** Drops the bodies that are not needed, trying the weakest first. */
  boolean prune() {
    List<Point> open =
        bodies.all().stream()
            .sorted(Comparator.comparingDouble(body -> body.energy(setting.samples())))
            .map(Body::position)
            .toList();
    boolean changed = false;
    for (Point position : open) {
      List<Body> group = bodies.near(position);
      changed |= !group.isEmpty() && remove(group.get(0));
    }
    return changed;
  }

  /** Adds the strongest peak as a point, whether or not it stands out. */
  boolean insist() {
    Optional<Point> peak = detector.apply(bodies.residue().samples);
    peak.ifPresent(this::place);
    return peak.isPresent();
  }

  private void place(Point peak) {
    List<Body> group = bodies.near(peak);
    Settler settler = bodies.settler(group, peak);
    bodies.replace(group, settler, settler.settle(with(group, peak)).fit.bodies);
  }

  private boolean addStrongest() {
    Residue residue = bodies.residue();
    Point peak = detector.apply(residue.samples).orElse(null);
    if (isDirectPath(peak)) {
      return true;
    }
    double gain = peak == null ? 0 : residue.gains(List.of(peak))[0];
    leftover = gain > setting.noisePeak() * residue.white ? gain : 0;
    if (peak == null || bodies.all().size() >= most) {
      return false;
    }
    double level = residue.level(peak);
    clutter = level > residue.white && gain < setting.clutterPeak() * level ? clutter + 1 : 0;
    return clutter <= MAX_CLUTTER
        && !isFutile()
        && gain * REFINED > setting.noisePeak() * level
        && add(peak);
  }

  /** Fits the direct path if it explains more than a peak with as many gains would. */
  private boolean isDirectPath(@Nullable Point peak) {
    DirectPath direct = bodies.direct;
    if (direct == null || direct.isFitted()) {
      return false;
    }
    Residue residue = bodies.residue();
    double gain = direct.gain(residue.samples.values());
    if (gain < direct.noisePeak() * residue.white
        || (peak != null
            && gain < BackProjection.gains(residue.samples.incoherent(), List.of(peak))[0])) {
      return false;
    }
    bodies.fitDirectPath(direct);
    return true;
  }

  private boolean add(Point peak) {
    List<Body> group = bodies.near(peak);
    Settler settler = bodies.settler(group, peak);
    if (group.isEmpty()) {
      GroupFit alone = settler.settle(List.of(peak)).fit;
      if (settler.worth(alone) > 0) {
        bodies.replace(group, settler, alone.bodies);
      }
      return settler.worth(alone) > 0;
    }
    return contest(group, settler, peak);
  }

  private boolean contest(List<Body> group, Settler settler, Point peak) {
    GroupFit without = settler.grown(settler.evaluate(group)).fit;
    GroupFit winner = Contest.winner(settler, without, with(group, peak));
    bodies.replace(group, settler, winner.bodies);
    return winner.bodies.size() > group.size();
  }

  private static List<Point> with(List<Body> group, Point peak) {
    List<Point> positions = new ArrayList<>(Bodies.positions(group));
    positions.add(peak);
    return positions;
  }

  /** An envelope may have swallowed a neighbour, which is then the peak of the envelope's echo. */
  private boolean split(Body body) {
    if (body.directedShare() < Contest.BEYOND_A_PATTERN / 2) {
      return false;
    }
    List<Body> group = bodies.near(body.position());
    return contest(
        group, bodies.settler(group, body.position()), companion(bodies, body).position());
  }

  /** The strongest peak near a body, in what it would leave as a point. */
  static PeakSearch.Peak companion(Bodies bodies, Body body) {
    Setting setting = bodies.setting;
    ComplexMatrix own = setting.plus(bodies.residue().samples.values(), 1, List.of(body));
    ComplexMatrix rest = setting.plus(own, -1, List.of(body.undirected()));
    List<Point> points = setting.sharpness().around(body.position(), setting.free(), 4, 1);
    return PeakSearch.best(points, BackProjection.gains(setting.samples().with(rest), points));
  }

  private boolean remove(Body body) {
    List<Body> group = bodies.near(body.position());
    Settler settler = bodies.settler(group, body.position());
    List<Body> rest = group.stream().filter(other -> !other.equals(body)).toList();
    if (rest.isEmpty()
        || setting.sharpness().between(body.position(), rest.get(0).position()) > CROWDED) {
      boolean needless =
          !(settler.evaluate(group).fit.ownEnergy(0) > setting.noisePeak() * settler.level());
      if (needless) {
        bodies.replace(group, settler, rest);
      }
      return needless;
    }
    GroupFit without = settler.settle(Bodies.positions(rest)).fit;
    if (Contest.winner(settler, without, with(rest, body.position())).bodies.size() > rest.size()) {
      return false;
    }
    bodies.replace(group, settler, without.bodies);
    return true;
  }
}
