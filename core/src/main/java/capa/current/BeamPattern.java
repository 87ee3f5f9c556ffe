package capa.current;

import capa.physics.Physics;
import capa.quadrature.Nodes;
import capa.scenario.BasisKind;
import capa.scenario.Limits;
import capa.scene.Plane;
import capa.scene.PlaneMap;
import capa.scene.Point;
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

  public static PlaneMap of(Current current, Plane plane) {
    String field = "design.beamPattern";
    Physics physics = current.physics();
    Nodes nodes = current.nodesFor(plane.outline(), TOLERANCE, field);
    Limits.requireAffordableMap(plane, (long) nodes.count() * physics.frequencyCount(), field);
    Illumination illumination = current.on(nodes);
    List<Point> points = plane.points();
    double most = physics.power() * nodes.area();
    double[] shares = new double[points.size()];
    int run = Math.max(1, MOST_VALUES / current.snapshots());
    for (int first = 0; first < shares.length; first += run) {
      List<Point> part = points.subList(first, Math.min(shares.length, first + run));
      for (int frequency = 0; frequency < physics.frequencyCount(); frequency++) {
        double[] energies = illumination.at(frequency, part, BasisKind.PHASE).columnEnergies();
        for (int i = 0; i < energies.length; i++) {
          shares[first + i] += energies[i] / most;
        }
      }
    }
    return PlaneMap.of(plane, shares);
  }
}
