package capa.simulation;

import capa.current.Excitation;
import capa.current.Illumination;
import capa.estimation.Neighbourhood;
import capa.estimation.Reception;
import capa.matrix.ComplexMatrix;
import capa.model.Cells;
import capa.model.Physics;
import capa.quadrature.Nodes;
import capa.quadrature.Orders;
import capa.random.Draws;
import capa.scenario.BasisKind;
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
 * The simulated world: targets at their true positions, lit by the currents sent or by their own
 * emission, heard through seeded noise.
 */
public record World(Scenario scenario, Physics physics, Excitation excitation) {

  /** The nodes only have to carry the aperture's information, which they do to this accuracy. */
  private static final double TOLERANCE = 1e-4;

  /** An echo can be 170 dB above its noise, so what arrives must be right to nearly every digit. */
  private static final double LIGHTING_TOLERANCE = 1e-13;

  /**
   * The echo at the elements, or at Gauss-Legendre nodes that carry all that a continuous aperture
   * hears near these neighbourhoods.
   */
  public Reception recordNear(List<Neighbourhood> neighbourhoods) {
    List<Point> points = new ArrayList<>(scenario.scene().actualPositions());
    neighbourhoods.forEach(
        neighbourhood ->
            points.addAll(
                neighbourhood.outline(physics, scenario.estimation().spectrumPoints() > 0)));
    Plane map = scenario.estimation().map();
    if (map != null) {
      points.addAll(map.outline());
    }
    GridSize size = physics.rx().sizeFor(points, physics.highestWavenumber(), TOLERANCE);
    if ((physics.rx().isRectangle() && !Orders.withinLimits(size))
        || size.count() * rows() > Limits.ECHO_SAMPLES) {
      throw new RejectedException(
          Notice.of(
              "too-many-nodes",
              "estimation.search",
              "needs an echo of %d × %d nodes in %d snapshots, those of every frequency counted, but the limit is %d samples; narrow estimation.radius or estimation.map, or use none for the bound alone",
              size.nx(),
              size.ny(),
              rows(),
              Limits.ECHO_SAMPLES));
    }
    return record(physics.rx().nodes(size));
  }

  /** The echo at the elements, or at the centres of uniform cells. */
  public Reception recordCells(@Nullable GridSize asked, String field) {
    return record(physics.rx().cells(Cells.sizeFor(physics.rx(), asked, rows(), field)));
  }

  private long rows() {
    return (long) excitation.snapshots() * physics.frequencyCount();
  }

  private Reception record(Nodes nodes) {
    Scene scene = scenario.scene();
    Draws draws = new Draws(scenario.seed(), Draws.Purpose.NOISE);
    double deviation = Math.sqrt(scene.averagedNoise());
    List<ComplexMatrix> noise = new ArrayList<>();
    while (noise.size() < physics.frequencyCount()) {
      noise.add(draws.gaussians(excitation.snapshots(), nodes.count()).times(deviation));
    }
    Reception silence =
        new Reception(
            physics.rx(), null, nodes, physics.wavenumbers(), noise, scene.averagedNoise());
    if (scene.targets().isEmpty()) {
      return silence;
    }
    List<Point> positions = scene.actualPositions();
    ComplexMatrix gains = ComplexMatrix.ofRows(1, scene.reflections()).times(scene.channelGain());
    Illumination illumination = excitation.within(positions, LIGHTING_TOLERANCE, "targets");
    return silence.plus(
        positions,
        f -> Excitation.amplitudes(illumination.at(f, positions, BasisKind.MATCHED), gains));
  }
}
