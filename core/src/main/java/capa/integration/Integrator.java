package capa.integration;

import capa.current.Basis;
import capa.current.Current;
import capa.current.Illumination;
import capa.current.MovedDesign;
import capa.current.RandomCurrent;
import capa.kernel.Kernels;
import capa.kernel.Products;
import capa.kernel.Rows;
import capa.kernel.Source;
import capa.kernel.Sweep;
import capa.matrix.ComplexMatrix;
import capa.parallel.Work;
import capa.quadrature.Grid;
import capa.quadrature.Plan;
import capa.scenario.Anchor;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import capa.scene.Point;
import capa.scene.Scene;
import capa.uncertainty.SpreadBasis;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The integration stage: the factors of the B-matrices. */
public final class Integrator {
  private Integrator() {}

  public static Integrals integrate(Scenario scenario, Plan plan) {
    Scene scene = scenario.scene();
    ComplexMatrix receiveGram = receiveGram(scene, plan, scene.positions());
    Optional<Current> given =
        scenario.design().method() == DesignOptions.Method.RANDOM
            ? Optional.of(new RandomCurrent(scenario))
            : MovedDesign.askedFor(scenario).map(MovedDesign::current);
    if (given.isPresent()) {
      Grid nodes =
          given
              .get()
              .nodesFor(
                  scene.positions(),
                  scenario.quadrature().tolerance(),
                  fieldOfGivenCurrent(scenario));
      return integrate(scene, nodes, given.get(), List.of(), receiveGram);
    }
    Basis basis = new Basis(scene, anchors(scenario));
    Grid nodes = Grid.of(scene, scene.tx(), plan.tx());
    return integrate(scene, nodes, Rows.of(basis.sources()), basis.anchors(), receiveGram);
  }

  private static Integrals integrate(
      Scene scene, Grid nodes, Rows functions, List<Anchor> anchors, ComplexMatrix receiveGram) {
    List<Source> targets =
        Source.all(
            scene.tx().centre(), scene.positions(), scene.wavenumber(), BasisKind.DERIVATIVE);
    int size = functions.count();
    int rows = Source.rows(targets);
    long cost =
        functions.costPerNode()
            + Sweep.RESPONSE_COST * targets.size()
            + Sweep.PRODUCT_COST * size * (size / 2 + rows);
    List<ComplexMatrix> sums =
        new Sweep(nodes, size + Math.max(rows, functions.scratch()), cost)
            .sum(
                () -> List.of(new ComplexMatrix(size, size), new ComplexMatrix(size, rows)),
                (tile, sum) -> {
                  functions.fill(tile);
                  tile.respond(targets, size);
                  tile.addGram(0, sum.get(0));
                  tile.addProducts(0, size, sum.get(1));
                });
    sums.get(0).mirrorUpperTriangle();
    ComplexMatrix transmit = Illumination.inReceiveFrames(scene, sums.get(1), targets).transpose();
    return new Integrals(anchors, sums.get(0).conjugate(), transmit, receiveGram, Kernels.name());
  }

  /** The field to blame if currents that are not designed need too many nodes. */
  public static String fieldOfGivenCurrent(Scenario scenario) {
    return scenario.design().warmStart() == null ? "design.method" : "design.warmStart";
  }

  /** G for targets at these points. */
  public static ComplexMatrix receiveGram(Scene scene, Plan plan, List<Point> points) {
    return Products.gram(
        Grid.of(scene, scene.rx(), plan.rx()),
        Source.all(scene.rx().centre(), points, scene.wavenumber(), BasisKind.DERIVATIVE));
  }

  /** B0 of functions whose conjugates are given. */
  static ComplexMatrix basisGram(Grid nodes, Rows conjugates) {
    int size = conjugates.count();
    return new Sweep(nodes, size + conjugates.scratch(), conjugates.costPerNode())
        .gram(size, conjugates::fill)
        .conjugate();
  }

  private static List<Anchor> anchors(Scenario scenario) {
    Scene scene = scenario.scene();
    int count = scene.targets().size();
    List<Anchor> anchors = new ArrayList<>();
    for (int n = 0; n < count; n++) {
      anchors.add(new Anchor(n, scene.targets().get(n).position(), scenario.basis()));
    }
    if (scenario.design().method() == DesignOptions.Method.SMGD && scene.hasSpread()) {
      Work.map(count, true, n -> SpreadBasis.anchors(scene, n)).forEach(anchors::addAll);
    }
    return List.copyOf(anchors);
  }
}
