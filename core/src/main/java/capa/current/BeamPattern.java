package capa.current;

import capa.matrix.ComplexMatrix;
import capa.physics.Physics;
import capa.quadrature.Nodes;
import capa.scenario.BasisKind;
import capa.scenario.Limits;
import capa.scene.Plane;
import capa.scene.PlaneMap;
import capa.scene.Point;
import java.util.Arrays;
import java.util.List;

/**
 * Σ |∫ exp(−jkd) J|² over the snapshots and frequencies, free of path loss, as a share of the most
 * that the power allows.
 */
public final class BeamPattern {

  /** Beam patterns are drawn over some 60 dB. */
  private static final double TOLERANCE = 1e-3;

  /** Bounds what is held at once: so many points times snapshots. */
  private static final int MOST_VALUES = 2_000_000;

  private BeamPattern() {}

  /**
   * The pattern of all snapshots together, and then that of each of the first {@code streams}
   * alone.
   */
  public static List<PlaneMap> of(Current current, Plane plane, int streams) {
    String field = "design.beamPattern";
    Physics physics = current.physics();
    Nodes nodes = current.nodesFor(plane.outline(), TOLERANCE, field);
    Limits.requireAffordableMap(plane, (long) nodes.count() * physics.frequencyCount(), field);
    Illumination illumination = current.on(nodes);
    List<Point> points = plane.points();
    double most = physics.power() * nodes.area();
    double[][] shares = new double[1 + streams][points.size()];
    int run = Math.max(1, MOST_VALUES / current.snapshots());
    for (int first = 0; first < points.size(); first += run) {
      List<Point> part = points.subList(first, Math.min(points.size(), first + run));
      for (int frequency = 0; frequency < physics.frequencyCount(); frequency++) {
        ComplexMatrix arrived = illumination.at(frequency, part, BasisKind.PHASE);
        for (int map = 0; map <= streams; map++) {
          double[] energies =
              (map == 0 ? arrived : arrived.block(map - 1, 1, 0, part.size())).columnEnergies();
          for (int i = 0; i < energies.length; i++) {
            shares[map][first + i] += energies[i] / most;
          }
        }
      }
    }
    return Arrays.stream(shares).map(values -> PlaneMap.of(plane, values)).toList();
  }
}
