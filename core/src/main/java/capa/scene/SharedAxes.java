package capa.scene;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds the axes on which every node and target of a scene has the same coordinate. */
final class SharedAxes {

  /**
   * Coordinates within this many wavelengths count as equal, which allows for the rounding in a
   * pose.
   */
  private static final double SAME = 1e-9;

  private SharedAxes() {}

  static List<Axis> of(Scene scene) {
    Aperture rx = scene.rx();
    if (scene.array() == ArrayKind.CONTINUOUS && rx.shape() instanceof Shape.Rectangle) {
      return List.of();
    }
    List<Point> all = new ArrayList<>(rx.hull());
    all.addAll(scene.isOneWay() ? List.of() : scene.tx().hull());
    all.addAll(
        scene.targets().isEmpty()
            ? List.of(rx.centre().plus(rx.pose().facing()))
            : scene.positions());
    // A target that moves along an axis does not keep its coordinate there.
    scene.targets().forEach(target -> all.add(target.position().plus(target.velocity())));
    Point first = all.get(0);
    return Stream.of(Axis.values())
        .filter(
            axis ->
                all.stream()
                    .allMatch(
                        point ->
                            Math.abs(point.minus(first).along(axis)) <= SAME * scene.wavelength()))
        .toList();
  }
}
