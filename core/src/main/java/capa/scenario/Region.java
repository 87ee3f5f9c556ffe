package capa.scenario;

import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.List;
import java.util.stream.Stream;

/** A box in which to search for targets. A span of no length says that the coordinate is known. */
public record Region(Interval x, Interval y, Interval z) {

  public Interval along(Axis axis) {
    return axis == Axis.X ? x : axis == Axis.Y ? y : z;
  }

  /** The axes whose span has no length. */
  public List<Axis> knownAxes() {
    return Stream.of(Axis.values()).filter(axis -> along(axis).length() == 0).toList();
  }

  public Point centre() {
    return new Point(x.centre(), y.centre(), z.centre());
  }
}
