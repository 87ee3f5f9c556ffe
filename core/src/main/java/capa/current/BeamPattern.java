package capa.current;

import capa.matrix.ComplexMatrix;
import capa.model.Physics;
import capa.parallel.Work;
import capa.quadrature.Nodes;
import capa.scenario.Limits;
import capa.scene.Plane;
import capa.scene.PlaneMap;
import capa.scene.Point;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Σ |∫ exp(−jkd) J|² over the snapshots and frequencies, free of path loss, as a share of the most
 * that the power allows.
 */
public final class BeamPattern {

  private static final String FIELD = "design.beamPattern";

  /** Beam patterns are drawn over some 60 dB. */
  private static final double TOLERANCE = 1e-3;

  /** Nodes that suit a whole plane are far finer than most points need; a patch's own are not. */
  private static final double PATCH_TOLERANCE = 1e-7;

  /** Bounds what is held at once: so many points times snapshots. */
  private static final int MAX_VALUES = 2_000_000;

  /** Enough points to share the cost of choosing their nodes, and of the current on those. */
  private static final int PATCH_POINTS = 32;

  /** A current of more beams costs more on a patch's nodes than its points do. */
  private static final int MAX_ANCHORS = 16;

  /** A patch's nodes are chosen from about so many points of each row. */
  private static final int OUTLINE_POINTS = 64;

  private BeamPattern() {}

  /**
   * The pattern of all snapshots together, and then that of each of the first {@code streams}
   * alone.
   */
  public static List<PlaneMap> of(Current current, Plane plane, int streams) {
    Physics physics = current.physics();
    List<Patch> patches =
        current instanceof BasisCurrent beams
                && !physics.tx().isDiscrete()
                && beams.anchorCount() <= MAX_ANCHORS
            ? alongRows(beams, plane)
            : onCommonNodes(current, plane);
    int points = plane.rows() * plane.columns();
    long work = patches.stream().mapToLong(patch -> patch.points() * patch.nodes()).sum();
    Limits.requireAffordableMap(plane, work / points * physics.frequencyCount(), FIELD);
    List<double[][]> parts =
        Work.map(patches.size(), true, i -> shares(patches.get(i), physics, streams));
    return IntStream.rangeClosed(0, streams)
        .mapToObj(
            map ->
                PlaneMap.of(
                    plane,
                    parts.stream().flatMapToDouble(part -> Arrays.stream(part[map])).toArray()))
        .toList();
  }

  private static List<Patch> onCommonNodes(Current current, Plane plane) {
    Nodes nodes = current.nodesFor(plane.outline(), TOLERANCE, FIELD);
    return runs(plane.points(), Math.max(1, MAX_VALUES / current.snapshots())).stream()
        .map(points -> Patch.on(current, nodes, points))
        .toList();
  }

  private static List<Patch> alongRows(BasisCurrent current, Plane plane) {
    List<List<Point>> runs =
        runs(plane.points(), plane.columns()).stream()
            .flatMap(row -> runs(row, PATCH_POINTS).stream())
            .toList();
    int stride = Math.max(1, plane.columns() / OUTLINE_POINTS);
    return Work.map(
        runs.size(),
        true,
        i -> current.patch(runs.get(i), thinned(runs.get(i), stride), PATCH_TOLERANCE, FIELD));
  }

  private static List<List<Point>> runs(List<Point> points, int length) {
    return IntStream.iterate(0, first -> first < points.size(), first -> first + length)
        .mapToObj(first -> points.subList(first, Math.min(points.size(), first + length)))
        .toList();
  }

  private static List<Point> thinned(List<Point> points, int stride) {
    return IntStream.range(0, points.size())
        .filter(i -> i % stride == 0 || i == points.size() - 1)
        .mapToObj(points::get)
        .toList();
  }

  /** Each map's values on a patch. */
  private static double[][] shares(Patch patch, Physics physics, int streams) {
    double most = physics.power() * physics.tx().area();
    double[][] shares = new double[1 + streams][patch.points()];
    for (int frequency = 0; frequency < physics.frequencyCount(); frequency++) {
      ComplexMatrix arrived = patch.arriving().apply(frequency);
      for (int map = 0; map <= streams; map++) {
        double[] energies =
            (map == 0 ? arrived : arrived.block(map - 1, 1, 0, patch.points())).columnEnergies();
        for (int i = 0; i < energies.length; i++) {
          shares[map][i] += energies[i] / most;
        }
      }
    }
    return shares;
  }
}
