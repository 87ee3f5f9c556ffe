package capa.integration;

import capa.current.Basis;
import capa.current.Current;
import capa.current.Illumination;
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

/** The integration stage: the factors of the B-matrices. */
public final class Integrator {
  private Integrator() {}

  public static Integrals integrate(Scenario scenario, Plan plan) {
    Scene scene = scenario.scene();
    ComplexMatrix receiveGram = receiveGram(scene, plan, scene.positions());
    if (scenario.design().method() == DesignOptions.Method.RANDOM) {
      Current current = new RandomCurrent(scenario);
      Grid nodes =
          current.nodesFor(scene.positions(), scenario.quadrature().tolerance(), "design.method");
      ComplexMatrix transmit =
          Illumination.at(scene, nodes, current, scene.positions()).transpose();
      return new Integrals(
          List.of(), basisGram(nodes, current), transmit, receiveGram, Kernels.name());
    }
    Basis basis = new Basis(scene, anchors(scenario));
    List<Source> functions = basis.sources();
    List<Source> targets =
        Source.all(
            scene.tx().centre(), scene.positions(), scene.wavenumber(), BasisKind.DERIVATIVE);
    int size = Source.rows(functions);
    int rows = Source.rows(targets);
    long cost =
        Sweep.RESPONSE_COST * (functions.size() + targets.size())
            + Sweep.PRODUCT_COST * size * (size / 2 + rows);
    List<ComplexMatrix> sums =
        new Sweep(Grid.of(scene, scene.tx(), plan.tx()), size + rows, cost)
            .sum(
                () -> List.of(new ComplexMatrix(size, size), new ComplexMatrix(size, rows)),
                (tile, sum) -> {
                  tile.respond(functions, 0);
                  tile.respond(targets, size);
                  tile.addGram(0, sum.get(0));
                  tile.addProducts(0, size, sum.get(1));
                });
    sums.get(0).mirrorUpperTriangle();
    ComplexMatrix transmit = Illumination.inReceiveFrames(scene, sums.get(1), targets).transpose();
    return new Integrals(
        basis.anchors(), sums.get(0).conjugate(), transmit, receiveGram, Kernels.name());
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
