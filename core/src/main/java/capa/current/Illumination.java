package capa.current;

import capa.kernel.Frame;
import capa.kernel.Products;
import capa.kernel.Rows;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Grid;
import capa.scenario.BasisKind;
import capa.scenario.Limits;
import capa.scene.Plane;
import capa.scene.PlaneMap;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What currents deliver at points in front of the transmitter. */
public final class Illumination {
  /** Beam patterns are drawn over some 60 dB. */
  private static final double PATTERN_TOLERANCE = 1e-3;

  private Illumination() {}

  /**
   * h = ∫ a J and its centred derivatives along each point's receive frame.
   *
   * @param currents conjugated, as {@link Current} gives them
   * @return a row for each current and four columns for each point
   */
  public static ComplexMatrix at(Scene scene, Grid nodes, Rows currents, List<Point> points) {
    List<Source> sources =
        Source.all(scene.tx().centre(), points, scene.wavenumber(), BasisKind.DERIVATIVE);
    return inReceiveFrames(scene, Products.cross(nodes, currents, sources), sources);
  }

  /** Turns each source's four columns from its transmit frame into its receive frame. */
  public static ComplexMatrix inReceiveFrames(
      Scene scene, ComplexMatrix columns, List<Source> sources) {
    List<ComplexMatrix> rotations = new ArrayList<>(sources.size());
    for (Source source : sources) {
      rotations.add(Frame.of(scene.rx().centre(), source.position()).rotationTo(source.frame()));
    }
    return columns.timesBlocks(rotations);
  }

  /**
   * Σ |∫ exp(−jkd) J|² over the snapshots, free of path loss, as a share of the most that the power
   * allows.
   */
  public static PlaneMap beamPattern(Scene scene, Current current, Plane plane) {
    String field = "design.beamPattern";
    Grid nodes = current.nodesFor(plane.outline(), PATTERN_TOLERANCE, field);
    Limits.requireAffordableMap(plane, nodes.count(), field);
    ComplexMatrix delivered =
        Products.cross(
            nodes,
            current,
            Source.all(scene.tx().centre(), plane.points(), scene.wavenumber(), BasisKind.PHASE));
    double most = scene.power() * nodes.area();
    return PlaneMap.of(
        plane, Arrays.stream(delivered.columnEnergies()).map(energy -> energy / most).toArray());
  }
}
