package capa.simulation;

import capa.calibration.HybridBound;
import capa.estimation.Spectra;
import capa.estimation.detect.Neighbourhood;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.model.Cells;
import capa.model.Excitation;
import capa.model.Hardware;
import capa.model.Illumination;
import capa.model.Measurements;
import capa.model.Physics;
import capa.model.SampleTimes;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.model.TargetIllumination;
import capa.quadrature.Nodes;
import capa.quadrature.Orders;
import capa.random.Draws;
import capa.scenario.BasisKind;
import capa.scenario.GridSize;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Complex;
import capa.scene.Plane;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The simulated world: targets at their true positions, lit by the currents sent or by their own
 * emission, heard through seeded noise.
 *
 * @param hardwareSeed from which the elements' errors are drawn. The looks of a tracking loop share
 *     one
 */
public record World(Scenario scenario, Physics physics, Excitation excitation, long hardwareSeed) {

  /** The nodes only have to carry the aperture's information, which they do to this accuracy. */
  private static final double TOLERANCE = 1e-4;

  /** The world whose hardware is drawn from the scenario's own seed. */
  public World(Scenario scenario, Physics physics, Excitation excitation) {
    this(scenario, physics, excitation, scenario.seed());
  }

  /**
   * The model of an echo of zeros, on the nodes of a bound. A receiver with errors is integrated
   * cell by cell instead.
   */
  public SignalModel silence(GridSize planned) {
    Nodes nodes =
        scenario.scene().rx().errors().isNone() ? physics.rx().nodes(planned) : cellNodes();
    requireFewSamples(nodes, scenario.scene().rx().errors().isNone() ? "tx.errors" : "rx.errors");
    return model(
        nodes,
        Collections.nCopies(
            physics.frequencyCount(),
            new ComplexMatrix((int) rows() / physics.frequencyCount(), nodes.count())));
  }

  private Nodes cellNodes() {
    return Hardware.nodesOf(physics.rx());
  }

  private void requireFewSamples(Nodes nodes, String field) {
    if (nodes.count() * rows() > Limits.ECHO_SAMPLES) {
      throw new RejectedException(
          Notice.of(
              "too-large",
              field,
              "needs an echo of %d nodes in %d snapshots, those of every frequency and pulse counted, but the limit is %d samples; use fewer of those, or a smaller receiver",
              nodes.count(),
              rows(),
              Limits.ECHO_SAMPLES));
    }
  }

  /**
   * The echo at the elements, or at Gauss-Legendre nodes that carry all that a continuous aperture
   * hears near these neighbourhoods.
   */
  public Measurements recordNear(List<Neighbourhood> neighbourhoods) {
    if (!scenario.scene().rx().errors().isNone()) {
      requireFewSamples(cellNodes(), "rx.errors");
      return record(cellNodes());
    }
    List<Point> points = new ArrayList<>(scenario.scene().actualPositions());
    double reach = times().reach();
    for (Target target : reach > 0 ? scenario.scene().targets() : List.<Target>of()) {
      points.add(target.actualPosition().minus(target.actualVelocity().times(reach)));
      points.add(target.actualPosition().plus(target.actualVelocity().times(reach)));
    }
    for (Neighbourhood neighbourhood : neighbourhoods) {
      points.addAll(neighbourhood.outline(physics.rx()));
      if (scenario.estimation().spectrumPoints() > 0) {
        points.addAll(Spectra.ends(physics, neighbourhood.middle()));
      }
    }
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
              "needs an echo of %d × %d nodes in %d snapshots, those of every frequency and pulse counted, but the limit is %d samples; narrow estimation.radius or estimation.map, or use none for the bound alone",
              size.nx(),
              size.ny(),
              rows(),
              Limits.ECHO_SAMPLES));
    }
    return record(physics.rx().nodes(size));
  }

  /** The echo at the elements, or at the centres of uniform cells. */
  public Measurements recordCells(@Nullable GridSize asked, String field) {
    return record(physics.rx().cells(Cells.sizeFor(physics.rx(), asked, rows(), field)));
  }

  private long rows() {
    return (long) excitation.snapshots() * physics.frequencyCount() * times().pulseCount();
  }

  private SampleTimes times() {
    return SampleTimes.of(scenario.scene(), excitation.snapshots());
  }

  private Measurements record(Nodes nodes) {
    Scene scene = scenario.scene();
    Draws draws = new Draws(scenario.seed(), Draws.Purpose.NOISE);
    double deviation = Math.sqrt(scene.averagedNoise());
    List<ComplexMatrix> noise = new ArrayList<>();
    while (noise.size() < physics.frequencyCount()) {
      noise.add(
          draws
              .gaussians(excitation.snapshots() * times().pulseCount(), nodes.count())
              .times(deviation));
    }
    SignalModel model = model(nodes, noise);
    if (scene.targets().isEmpty()) {
      return model.data();
    }
    if (!scene.hasErrors()) {
      return model.plus(1, targets());
    }
    Hardware built =
        Hardware.nominal(model, scene.txErrors(), scene.rx().errors()).drawn(hardwareSeed);
    return model.data().plus(1, HybridBound.truth(scene, model, built, false).echo());
  }

  private SignalModel model(Nodes nodes, List<ComplexMatrix> samples) {
    return new SignalModel(
        physics.measurements(nodes, samples, scenario.scene().averagedNoise()).at(times()),
        physics.parameters(),
        excitation);
  }

  /**
   * The true targets, with the amplitudes that the excitation gives them. The model of timed
   * samples applies the excitation itself.
   */
  private List<Scatterer> targets() {
    Scene scene = scenario.scene();
    List<Point> positions = scene.actualPositions();
    ComplexMatrix gains = ComplexMatrix.ofRows(1, scene.reflections()).times(scene.channelGain());
    Illumination illumination =
        times().isInstant()
            ? excitation.within(positions, TargetIllumination.TOLERANCE, "targets")
            : (frequency, points, kind) ->
                ComplexMatrix.ofRows(
                    excitation.snapshots(),
                    Collections.nCopies(excitation.snapshots() * points.size(), new Complex(1, 0)));
    ComplexMatrix amplitudes =
        Stacks.of(
                physics.perFrequency(
                    f ->
                        Excitation.amplitudes(
                            illumination.at(f, positions, BasisKind.MATCHED), gains)))
            .transpose();
    return IntStream.range(0, positions.size())
        .mapToObj(
            n -> {
              ComplexMatrix own = amplitudes.block(n, 1, 0, amplitudes.columns());
              return Scatterer.at(positions.get(n))
                  .withMotion(scene.targets().get(n).actualVelocity(), 0)
                  .withAmplitudes(
                      new ComplexMatrix(
                          physics.frequencyCount(), excitation.snapshots(), own.re(), own.im()),
                      0);
            })
        .toList();
  }
}
