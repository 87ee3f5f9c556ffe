package capa.estimation;

import capa.scene.Point;
import java.util.List;

/**
 * Where a target is tried.
 *
 * @param delay what its path seems longer by, in metres; 0 unless the delay is unknown
 */
record Placement(Point position, double delay) {

  static List<Placement> at(List<Point> positions) {
    return positions.stream().map(position -> new Placement(position, 0)).toList();
  }

  static List<Point> positions(List<Placement> placements) {
    return placements.stream().map(Placement::position).toList();
  }
}
