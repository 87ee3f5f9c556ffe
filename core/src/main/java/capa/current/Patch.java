package capa.current;

import capa.matrix.ComplexMatrix;
import capa.model.Illumination;
import capa.quadrature.Nodes;
import capa.scenario.BasisKind;
import capa.scene.Point;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Some neighbouring points of a map, with quadrature nodes that suit them.
 *
 * @param nodes the cost of one point, counted in Gauss-Legendre nodes
 * @param illuminationAt gives the illumination without its path loss at one frequency, with a row
 *     for each snapshot
 */
record Patch(int points, long nodes, IntFunction<ComplexMatrix> illuminationAt) {

  static Patch on(Current current, Nodes nodes, List<Point> points) {
    Illumination illumination = current.on(nodes);
    return new Patch(
        points.size(), nodes.count(), f -> illumination.at(f, points, BasisKind.PHASE));
  }
}
