package capa.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import capa.Capa;
import capa.Scenes;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Grid;
import capa.quadrature.Orders;
import capa.scenario.BasisKind;
import capa.scenario.GridSize;
import capa.scenario.QuadratureOptions;
import capa.scenario.Scenario;
import capa.scene.ElementPattern;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Filon's rule against plain Gauss-Legendre nodes that are far finer than it needs. */
class FilonProductsTest {

  @Property(tries = 80, seed = "17")
  void everyEntryMeetsTheTolerance(@ForAll long seed) {
    Random random = new Random(seed);
    Interval x = new Interval(-0.2, random.nextDouble(0.1, 1));
    Interval y = new Interval(-random.nextDouble(0.05, 0.6), 0.1);
    double wavenumber = random.nextDouble(200, 1200);
    double tolerance = Math.pow(10, -random.nextDouble(4, 10));
    double reach = Math.pow(10, random.nextDouble(0, 1.5));
    List<Point> points = new ArrayList<>();
    for (int n = random.nextInt(2, 5); n > 0; n--) {
      points.add(
          new Point(random.nextDouble(-1, 1), random.nextDouble(-1, 1), random.nextDouble(0.05, 1))
              .times(reach));
    }
    Interval k = new Interval(wavenumber, wavenumber);
    Optional<FilonGrid> rule =
        FilonGrid.insteadOf(
            Orders.of(x, y, ElementPattern.ISOTROPIC, points, k, tolerance),
            x,
            y,
            ElementPattern.ISOTROPIC,
            points,
            wavenumber,
            tolerance);
    Assume.that(rule.isPresent());
    Grid fine =
        Grid.gaussLegendre(x, y, Orders.of(x, y, ElementPattern.ISOTROPIC, points, k, 1e-16));
    List<Source> targets = Source.all(fine.centre(), points, wavenumber, BasisKind.DERIVATIVE);
    List<Source> basis = Source.all(fine.centre(), points, wavenumber, BasisKind.PHASE);
    FilonProducts products = new FilonProducts(rule.get(), wavenumber, points.size());

    ComplexMatrix gram = InnerProducts.gram(fine, targets);
    ComplexMatrix basisGram = InnerProducts.gram(fine, basis);
    assertThat(worst(products.gram(targets), gram, gram, gram)).isLessThan(tolerance);
    assertThat(worst(products.gram(basis), basisGram, basisGram, basisGram)).isLessThan(tolerance);
    ComplexMatrix cross = InnerProducts.cross(fine, Rows.of(basis), targets);
    assertThat(worst(products.cross(basis, targets, 0), cross, basisGram, gram))
        .isLessThan(tolerance);
  }

  /** The largest error, over the norms of the two rows whose product it is. */
  private static double worst(
      ComplexMatrix found, ComplexMatrix exact, ComplexMatrix left, ComplexMatrix right) {
    double worst = 0;
    for (int i = 0; i < exact.rows(); i++) {
      for (int j = 0; j < exact.columns(); j++) {
        double norms = Math.sqrt(left.get(i, i).re() * right.get(j, j).re());
        worst = Math.max(worst, found.get(i, j).minus(exact.get(i, j)).abs() / norms);
      }
    }
    return worst;
  }

  @Test
  void aClosePairKeepsItsDigitsBesideADistantTarget() {
    Scenario chosen =
        Scenes.scenario(
                Scenes.with(
                    Scenes.target(5, 0, 5), Scenes.target(5.002, 0, 5), Scenes.target(-5, 1, 5)))
            .withEstimation(Scenes.BOUND_ONLY);
    Scenario plain = chosen.withQuadrature(new QuadratureOptions(1e-9, new GridSize(320, 80)));
    double ratio =
        Capa.evaluate(chosen, Capa.plan(chosen), Scenes.design(plain)).bound().trace()
            / Capa.run(plain).bound().trace();
    assertThat(Math.abs(ratio - 1)).isLessThan(1e-7);
  }
}
