package capa.integration;

import capa.bound.FrequencyResponse;
import capa.current.CellCurrent;
import capa.current.Current;
import capa.current.ExcitationKind;
import capa.current.MovedDesign;
import capa.current.OrthogonalCurrent;
import capa.current.PathAnchors;
import capa.kernel.FilonGrid;
import capa.kernel.FilonProducts;
import capa.kernel.Kernels;
import capa.kernel.NodePass;
import capa.kernel.Rows;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.model.Basis;
import capa.model.Excitation;
import capa.model.Illumination;
import capa.model.Physics;
import capa.parallel.Vectors;
import capa.parallel.Work;
import capa.planning.Planner;
import capa.quadrature.Nodes;
import capa.quadrature.Plan;
import capa.scenario.Anchor;
import capa.scenario.BasisKind;
import capa.scenario.GridSize;
import capa.scenario.Scenario;
import capa.scene.Point;
import capa.scene.Target;
import capa.scene.User;
import capa.uncertainty.UncertaintyBasis;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * The integration stage: the factors of the B-matrices at each frequency, for the targets'
 * positions at the middle of the pulses.
 */
public final class Integrator {

  /** Keeps the integrals' message within about 20 MB. */
  private static final long MAX_ENTRIES = 900_000;

  /**
   * With up to this many targets, an array's integrals are done before a second core has woken up.
   */
  private static final int FEW_TARGETS = 4;

  private final Physics physics;
  private final List<Point> positions;
  private final IntFunction<List<ComplexMatrix>> receiveGram;
  private final List<Anchor> anchors;
  private final IntFunction<TransmitIntegrals> transmitIntegrals;

  /**
   * The integrals over the transmitter: the basis functions' Gram matrix B0, and the transposed
   * transmit integrals Tᵀ.
   */
  private record TransmitIntegrals(ComplexMatrix basisGram, ComplexMatrix delivered) {}

  private Integrator(Scenario scenario, Physics physics, Plan plan, List<Anchor> anchors) {
    this.physics = physics;
    this.anchors = anchors;
    positions = scenario.scene().positions();
    receiveGram =
        physics.receiveGrams(plan.rx(), scenario.quadrature(), positions, List.of(positions));
    ExcitationKind kind = ExcitationKind.of(scenario);
    transmitIntegrals =
        switch (kind) {
          case EMITTED -> atPower(new Excitation.Emission(physics.frequencyCount()));
          case ORTHOGONAL -> atPower(new OrthogonalCurrent(physics).on(physics.tx().elements()));
          case RANDOM ->
              given(
                  scenario,
                  kind,
                  CellCurrent.random(physics, scenario.seed(), scenario.snapshots()));
          case MOVED ->
              given(scenario, kind, MovedDesign.of(scenario, physics, target -> true).current());
          case FIXED, OPTIMISED -> inBasis(scenario, plan.tx());
        };
  }

  public static Integrals integrate(Scenario scenario, Plan plan) {
    Physics physics = Physics.of(scenario.scene());
    Integrator integrator = new Integrator(scenario, physics, plan, anchors(scenario, physics));
    Factors first = integrator.at(0);
    long entries =
        first.basisGram().re().length
            + (long) first.transmit().re().length
            + first.receiveGram().re().length;
    // Filon's rule may cut the planned nodes a lot, so only the further frequencies are counted.
    Vectors.expect((physics.frequencyCount() - 1.0) * entries * plan.rx().count());
    int further = (int) Math.max(0, Math.min(physics.frequencyCount(), MAX_ENTRIES / entries) - 1);
    return new Integrals(
        integrator.anchors,
        first.basisGram(),
        first.transmit(),
        first.receiveGram(),
        Kernels.name(),
        Work.map(further, further > 1, i -> integrator.at(i + 1)));
  }

  /** The factors at every frequency; those that did not fit in the integrals are computed now. */
  public static List<Factors> completed(Scenario scenario, Physics physics, Integrals integrals) {
    List<Factors> held = integrals.factors();
    if (held.size() >= physics.frequencyCount()) {
      return held;
    }
    Integrator integrator =
        new Integrator(scenario, physics, Planner.plan(scenario), integrals.anchors());
    return physics.perFrequency(f -> f < held.size() ? held.get(f) : integrator.at(f));
  }

  private Factors at(int frequency) {
    // The larger piece stays on this thread, which the other core can help once it is free.
    Work.Both<ComplexMatrix, TransmitIntegrals> ends =
        Work.both(
            positions.size() > FEW_TARGETS,
            () -> receiveGram.apply(frequency).get(0),
            () -> transmitIntegrals.apply(frequency));
    return new Factors(ends.second().basisGram, ends.second().delivered.transpose(), ends.first());
  }

  private IntFunction<TransmitIntegrals> inBasis(Scenario scenario, GridSize planned) {
    // Filon's rule has a cost for each pair of points. An uncertain or moving target has many
    // anchors that
    // lie close together, so it would not pay.
    Optional<FilonGrid> rule =
        scenario.scene().hasSpread()
                || anchors.size() > positions.size() + scenario.scene().users().size()
            ? Optional.empty()
            : physics
                .tx()
                .filonFor(
                    planned,
                    FilonProducts.RELATIVE_COST,
                    anchors.stream().map(Anchor::position).toList(),
                    physics.highestWavenumber().max(),
                    scenario.quadrature());
    if (rule.isPresent()) {
      return f -> integrate(rule.get(), f);
    }
    Nodes nodes = physics.tx().nodes(planned);
    return f -> integrate(nodes, f, Rows.of(Basis.of(physics, f, anchors).sources()));
  }

  private IntFunction<TransmitIntegrals> given(
      Scenario scenario, ExcitationKind kind, Current current) {
    Nodes nodes = current.nodesFor(positions, scenario.quadrature().tolerance(), kind.field());
    return f -> integrate(nodes, f, current.conjugates(f));
  }

  /** The integrals for an excitation that already has its power. */
  private IntFunction<TransmitIntegrals> atPower(Illumination illumination) {
    return f -> {
      ComplexMatrix delivered =
          FrequencyResponse.compact(illumination.at(f, positions, BasisKind.DERIVATIVE));
      double share = physics.power() / physics.frequencyCount() / delivered.rows();
      return new TransmitIntegrals(
          ComplexMatrix.identity(delivered.rows()).times(share), delivered);
    };
  }

  /**
   * Integrates by Filon's rule. It relies on the first anchors being at the targets, in their
   * order.
   */
  private TransmitIntegrals integrate(FilonGrid rule, int frequency) {
    List<Source> basis = Basis.of(physics, frequency, anchors).sources();
    FilonProducts products = physics.filonProducts(frequency, rule, basis.size());
    ComplexMatrix delivered =
        products.cross(
            basis, physics.transmitSources(frequency, positions, BasisKind.DERIVATIVE), 0);
    return new TransmitIntegrals(
        products.gram(basis).conjugate(), physics.inReceiveFrames(delivered, positions));
  }

  private TransmitIntegrals integrate(Nodes nodes, int frequency, Rows functions) {
    List<Source> targets = physics.transmitSources(frequency, positions, BasisKind.DERIVATIVE);
    int size = functions.count();
    int rows = Source.rows(targets);
    long cost =
        functions.costPerNode()
            + NodePass.RESPONSE_COST * targets.size()
            + NodePass.PRODUCT_COST * size * (size / 2 + rows);
    List<ComplexMatrix> sums =
        new NodePass(nodes, size + Math.max(rows, functions.scratch()), cost)
            .sum(
                () -> List.of(new ComplexMatrix(size, size), new ComplexMatrix(size, rows)),
                (tile, sum) -> {
                  functions.fill(tile);
                  tile.fillResponse(targets, size);
                  tile.addGram(0, sum.get(0));
                  tile.addProducts(0, size, sum.get(1));
                });
    sums.get(0).mirrorUpperTriangle();
    return new TransmitIntegrals(
        sums.get(0).conjugate(), physics.inReceiveFrames(sums.get(1), positions));
  }

  private static List<Anchor> anchors(Scenario scenario, Physics physics) {
    ExcitationKind kind = ExcitationKind.of(scenario);
    List<Target> targets = scenario.scene().targets();
    List<Anchor> anchors = new ArrayList<>();
    for (int n = 0; kind.isInBasis() && n < targets.size(); n++) {
      anchors.add(new Anchor(n, targets.get(n).position(), scenario.basis()));
    }
    if (kind == ExcitationKind.OPTIMISED && scenario.scene().hasSpread()) {
      Work.map(targets.size(), true, n -> UncertaintyBasis.anchors(physics, targets.get(n), n))
          .forEach(anchors::addAll);
    }
    anchors.addAll(PathAnchors.of(scenario, physics));
    List<User> users = scenario.scene().users();
    for (int u = 0; u < users.size(); u++) {
      anchors.add(new Anchor(targets.size() + u, users.get(u).position(), BasisKind.MATCHED));
    }
    return List.copyOf(anchors);
  }
}
