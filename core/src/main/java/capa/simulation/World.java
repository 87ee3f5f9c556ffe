package capa.simulation;

import capa.current.Current;
import capa.estimation.Neighbourhood;
import capa.estimation.Reception;
import capa.estimation.Transmitter;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Cells;
import capa.quadrature.Grid;
import capa.quadrature.Orders;
import capa.random.Draws;
import capa.scenario.GridSize;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Plane;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The simulated world: targets at their true positions, lit by the currents sent, heard through
 * seeded noise.
 */
public record World(Scenario scenario, Current current) {
  /** The nodes only have to carry the aperture's information, which they do to this accuracy. */
  private static final double TOLERANCE = 1e-4;

  /**
   * The echo at Gauss-Legendre nodes, which carry all that the continuous aperture hears near these
   * neighbourhoods.
   */
  public Reception recordNear(List<Neighbourhood> neighbourhoods) {
    Scene scene = scenario.scene();
    List<Point> points = new ArrayList<>(scene.actualPositions());
    neighbourhoods.forEach(neighbourhood -> points.addAll(neighbourhood.outline(scenario)));
    Plane map = scenario.estimation().map();
    if (map != null) {
      points.addAll(map.outline());
    }
    GridSize size = Orders.sizeFor(scene, scene.rx(), points, TOLERANCE);
    if (!Orders.withinLimits(size) || size.count() * current.count() > Limits.ECHO_SAMPLES) {
      throw new RejectedException(
          Notice.of(
              "too-many-nodes",
              "estimation.search",
              "needs an echo of %d × %d nodes in %d snapshots, but the limit is %d samples; narrow estimation.radius or estimation.map, or use none for the bound alone",
              size.nx(),
              size.ny(),
              current.count(),
              Limits.ECHO_SAMPLES));
    }
    return record(Grid.of(scene, scene.rx(), size));
  }

  /** The echo at the centres of uniform cells. */
  public Reception recordCells(@Nullable GridSize asked, String field) {
    Scene scene = scenario.scene();
    return record(
        Grid.cells(
            scene, scene.rx(), Cells.sizeFor(scene, scene.rx(), asked, current.count(), field)));
  }

  private Reception record(Grid grid) {
    Scene scene = scenario.scene();
    ComplexMatrix noise =
        new Draws(scenario.seed(), Draws.Purpose.NOISE)
            .gaussians(current.count(), grid.count())
            .times(Math.sqrt(scene.noise()));
    Reception silence = new Reception(grid, noise, scene.wavenumber(), scene.noise());
    if (scene.targets().isEmpty()) {
      return silence;
    }
    ComplexMatrix gains = ComplexMatrix.ofRows(1, scene.reflections()).times(scene.channelGain());
    return silence.plus(
        scene.actualPositions(),
        Transmitter.amplitudes(
            new Transmitter(scene, current).illuminate(scene.actualPositions()), gains));
  }
}
