package capa.quadrature;

import capa.scenario.GridSize;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Uniform grids of cells, on which currents and echoes are stored. */
public final class Cells {
  private Cells() {}

  /** The asked-for grid, checked, or half-wavelength cells if there is none. */
  public static GridSize sizeFor(
      Scene scene, Aperture aperture, @Nullable GridSize asked, int snapshots, String field) {
    GridSize natural = Grid.halfWavelengths(scene, aperture);
    if (scene.array() == ArrayKind.DISCRETE) {
      if (asked != null && !asked.equals(natural)) {
        throw new RejectedException(
            Notice.of(
                "wrong-shape",
                field,
                "is %d × %d, but the discrete array has %d × %d elements",
                asked.nx(),
                asked.ny(),
                natural.nx(),
                natural.ny()));
      }
      return checked(natural, snapshots, field);
    }
    int fewest = 16;
    return checked(
        asked != null
            ? asked
            : new GridSize(Math.max(fewest, natural.nx()), Math.max(fewest, natural.ny())),
        snapshots,
        field);
  }

  private static GridSize checked(GridSize size, int snapshots, String field) {
    if (Math.min(size.nx(), size.ny()) < 2
        || !Orders.withinLimits(size)
        || size.count() * snapshots > Limits.ECHO_SAMPLES) {
      throw new RejectedException(
          Notice.of(
              "out-of-range",
              field,
              "comes to %d × %d cells in %d snapshots, but each side takes 2 to %d cells, with at most %d samples in all",
              size.nx(),
              size.ny(),
              snapshots,
              Limits.NODES_PER_AXIS,
              Limits.ECHO_SAMPLES));
    }
    return size;
  }

  /**
   * The fewest cells on which the phase of each point's response turns by at most π from cell to
   * cell.
   */
  public static GridSize unaliased(Scene scene, Aperture aperture, List<Point> points) {
    double steepestX = 0;
    double steepestY = 0;
    for (Point point : points) {
      steepestX =
          Math.max(
              steepestX, steepest(aperture.x(), point.x(), aperture.y(), point.y(), point.z()));
      steepestY =
          Math.max(
              steepestY, steepest(aperture.y(), point.y(), aperture.x(), point.x(), point.z()));
    }
    double perMetre = 2 / scene.wavelength();
    return new GridSize(
        (int) Math.ceil(steepestX * perMetre * aperture.x().length()),
        (int) Math.ceil(steepestY * perMetre * aperture.y().length()));
  }

  /** The largest direction cosine along one side. */
  private static double steepest(
      Interval side, double along, Interval otherSide, double across, double height) {
    double run = Math.max(along - side.min(), side.max() - along);
    return run / new Point(run, across - otherSide.clamp(across), height).length();
  }
}
