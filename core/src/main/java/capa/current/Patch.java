package capa.current;

import capa.matrix.ComplexMatrix;
import capa.quadrature.Nodes;
import capa.scenario.BasisKind;
import capa.scene.Point;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Some neighbouring points of a map, with nodes that suit them.
 *
 * @param nodes how many plain ones each point costs
 * @param arriving h without the path loss at a frequency, with a row for each snapshot
 */
record Patch(int points, long nodes, IntFunction<ComplexMatrix> arriving) {

  static Patch on(Current current, Nodes nodes, List<Point> points) {
    Illumination illumination = current.on(nodes);
    return new Patch(
        points.size(), nodes.count(), f -> illumination.at(f, points, BasisKind.PHASE));
  }
}
