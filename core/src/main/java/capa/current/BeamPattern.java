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
 * The transmit beam pattern, Σ |∫ g exp(−jkd) J|² over the snapshots and frequencies, where g is
 * the element pattern. It leaves out the path loss, and is normalised to the highest value that the
 * power allows.
 */
public final class BeamPattern {

  private static final String FIELD = "design.beamPattern";

  /** Beam patterns are drawn over a range of about 60 dB, which this accuracy covers. */
  private static final double TOLERANCE = 1e-3;

  /**
   * Nodes that suit a whole plane are far finer than most of its points need. A patch's own nodes
   * have no such margin, so their tolerance is tighter.
   */
  private static final double PATCH_TOLERANCE = 1e-7;

  /** The most points times snapshots that are held in memory at once. */
  private static final int MAX_VALUES = 2_000_000;

  /**
   * A patch has enough points to share the cost of choosing its nodes and of evaluating the current
   * on them.
   */
  private static final int PATCH_POINTS = 32;

  /**
   * With more anchors than this, evaluating the current anew for each patch costs more than it
   * saves.
   */
  private static final int MAX_ANCHORS = 16;

  /** A patch's nodes are chosen from a sample of about this many points in each row of the map. */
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
        Work.map(patches.size(), true, i -> normalisedPowers(patches.get(i), physics, streams));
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

  /** The values of each map on one patch. */
  private static double[][] normalisedPowers(Patch patch, Physics physics, int streams) {
    double gain = physics.tx().directivity().peak();
    double peak = physics.power() * physics.tx().area() * gain * gain;
    double[][] powers = new double[1 + streams][patch.points()];
    for (int frequency = 0; frequency < physics.frequencyCount(); frequency++) {
      ComplexMatrix illumination = patch.illuminationAt().apply(frequency);
      for (int map = 0; map <= streams; map++) {
        double[] energies =
            (map == 0 ? illumination : illumination.block(map - 1, 1, 0, patch.points()))
                .columnEnergies();
        for (int i = 0; i < energies.length; i++) {
          powers[map][i] += energies[i] / peak;
        }
      }
    }
    return powers;
  }
}
