package capa.envelope;

import capa.imaging.Sharpness;
import capa.matrix.ComplexMatrix;
import capa.scenario.Limits;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bodies found so far in an echo, and what they leave. Neighbours are fitted together, and each
 * group in turn to what the others leave.
 */
final class Bodies {
  /** Within this many widths, envelopes can imitate a neighbour. */
  private static final double NEAR = 3 * Sharpness.BEAM;

  static final int LARGEST_GROUP = 6;

  /** Where the point model fails, envelopes are not trusted more than 45 dB below the strongest. */
  private static final double DYNAMIC_RANGE = 3e-5;

  /**
   * Clutter gives any number of peaks, each a little below the last; so many are taken for that.
   */
  private static final int CROWD = 5;

  /** A body with less than this share of the strongest's energy is below its side lobes. */
  private static final double FAINT = 0.05;

  /** At this share of what is left, more targets than may be reported would not explain an echo. */
  private static final double LITTLE = (double) CROWD / Limits.TARGETS;

  /** Speckle has no leading peak, but many with this share of the highest. */
  private static final double COMPARABLE = 0.25;

  final Setting setting;
  final @Nullable DirectPath direct;
  private final double leastNoise;
  private final List<Body> all = new ArrayList<>();
  private Residue residue;

  /** Takes no noise to be lower than {@code leastNoise}. */
  Bodies(Setting setting, double leastNoise) {
    this.setting = setting;
    this.leastNoise = leastNoise;
    direct = DirectPath.of(setting).orElse(null);
    residue = new Residue(setting, setting.samples().values(), 0, leastNoise);
  }

  List<Body> all() {
    return List.copyOf(all);
  }

  Residue residue() {
    return residue;
  }

  /** The energy of the strongest body's echo. */
  double strongest() {
    return all.stream().mapToDouble(body -> body.energy(setting.samples())).max().orElse(0);
  }

  /** The bodies far below the strongest, if there are so many that they are taken for clutter. */
  List<Body> crowd() {
    double weak = FAINT * strongest();
    List<Body> faint = all.stream().filter(body -> body.energy(setting.samples()) < weak).toList();
    return faint.size() < CROWD ? List.of() : faint;
  }

  /**
   * Whether many bodies have been found, and what they leave is neither noise nor anything that
   * further ones could explain.
   */
  boolean areHopeless() {
    if (all.size() < CROWD) {
      return false;
    }
    double[] energies =
        all.stream().mapToDouble(body -> body.energy(setting.samples())).sorted().toArray();
    double explained = Arrays.stream(energies).sum();
    boolean speckled =
        explained < residue.energy
            && energies[0] * (Limits.TARGETS - all.size()) < residue.energy
            && energies[all.size() - CROWD] > COMPARABLE * energies[all.size() - 1];
    return (speckled || explained < LITTLE * residue.energy)
        && !residue.isMostlyNoise(all.get(0).position());
  }

  /** The bodies near a point, nearest first. */
  List<Body> near(Point point) {
    return all.stream()
        .filter(body -> setting.sharpness().between(point, body.position()) < NEAR)
        .sorted(
            Comparator.comparingDouble(body -> setting.sharpness().between(point, body.position())))
        .limit(LARGEST_GROUP)
        .toList();
  }

  /** For fits that may take a group's place. */
  Settler settler(List<Body> group, Point at) {
    return new Settler(
        setting, setting.plus(residue.samples.values(), 1, group), residue.level(at));
  }

  static List<Point> positions(List<Body> group) {
    return group.stream().map(Body::position).toList();
  }

  void replace(List<Body> group, Settler settler, List<Body> fitted) {
    all.removeAll(group);
    all.addAll(fitted);
    leave(setting.plus(settler.values(), -1, fitted));
  }

  void fitDirectPath(DirectPath path) {
    leave(path.refitted(residue.samples.values(), residue.white));
  }

  /** Fits every group again, afresh if that is worth as much, since the others have changed. */
  void settle() {
    List<Body> open = new ArrayList<>(all);
    while (!open.isEmpty()) {
      Point at = open.remove(0).position();
      List<Body> group = near(at);
      open.removeAll(group);
      Settler settler = settler(group, at);
      GroupFit best = settler.grown(settler.refined(settler.evaluate(group))).fit;
      if (group.size() > 1 || settler.hasIdleTerms(best)) {
        GroupFit fresh = settler.settle(positions(group)).fit;
        best = settler.worth(fresh) >= settler.worth(best) ? fresh : best;
      }
      replace(group, settler, best.bodies);
    }
    if (direct != null && direct.isFitted()) {
      fitDirectPath(direct);
    }
  }

  private void leave(ComplexMatrix values) {
    double unknowns = 0;
    for (Body body : all) {
      unknowns += body.terms(setting.samples().coherent());
      unknowns += setting.samples().sets() + setting.free().size() / 2.0;
    }
    double floor = DYNAMIC_RANGE * strongest() / setting.noisePeak();
    residue = new Residue(setting, values, unknowns, Math.max(leastNoise, floor));
  }
}
