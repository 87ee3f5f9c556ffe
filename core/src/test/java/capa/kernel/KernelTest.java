package capa.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import capa.FieldModel;
import capa.Scenes;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Grid;
import capa.quadrature.NodeList;
import capa.random.Draws;
import capa.scenario.BasisKind;
import capa.scenario.GridSize;
import capa.scene.Axis;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelTest {
  private static final Scene SCENE = Scenes.example();

  private static Tile filled(Kernel kernel, int nodes, List<Source> sources) {
    Tile tile = new Tile(kernel, Source.rows(sources), nodes);
    tile.moveTo(
        NodeList.of(
            Stream.generate(new Draws(nodes, Draws.Purpose.NOISE)::standardNormal)
                .limit(nodes)
                .toList(),
            0.1),
        0);
    tile.respond(sources, 0);
    return tile;
  }

  private static Source source(Point point, BasisKind kind) {
    return Source.of(SCENE.rx().centre(), point, SCENE.wavenumber(), kind);
  }

  @Test
  void theVectorKernelIsChosenWhenTheModuleIsPresent() {
    assertThat(Kernels.name()).startsWith("vector-");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 8, 9, 15, 17, 63, 65, 127, 255, 256})
  void theTwinsAgreeToTheLastBit(int nodes) {
    List<Point> points = Scenes.random(nodes, 4).positions();
    List<Source> sources =
        List.of(
            source(points.get(0), BasisKind.PHASE),
            source(points.get(1), BasisKind.DERIVATIVE),
            source(points.get(2), BasisKind.MATCHED),
            source(points.get(3), BasisKind.MATCHED));
    List<ComplexMatrix> results =
        Stream.of(new ScalarKernel(), new VectorKernel())
            .map(
                kernel -> {
                  ComplexMatrix products = new ComplexMatrix(7, 5);
                  filled(kernel, nodes, sources).addProducts(0, 2, products);
                  return products;
                })
            .toList();
    assertThat(results.get(0).normSquared()).isPositive();
    assertThat(results.get(1).entries()).isEqualTo(results.get(0).entries());
  }

  @Property(tries = 40, seed = "3")
  void rowsAreTheResponseAndItsFiniteDifferences(@ForAll long seed) {
    Point point = Scenes.random(seed, 1).positions().get(0);
    Source source = source(point, BasisKind.DERIVATIVE);
    GridSize size = new GridSize(19, 17);
    Grid grid = Grid.cells(SCENE.rx().x(), SCENE.rx().y(), size);
    ComplexMatrix rows =
        source
            .frame()
            .toCartesian(SCENE.wavenumber())
            .times(Rows.of(List.of(source)).sample(grid))
            .times(1 / grid.uniformRootWeight());
    for (int node = 0; node < grid.count(); node++) {
      Point cell = FieldModel.cell(SCENE.rx(), size, node);
      Complex value = FieldModel.response(SCENE, point, cell);
      assertThat(rows.get(0, node).minus(value).abs() / value.abs()).isLessThan(5e-12);
      for (Axis axis : Axis.values()) {
        Point step = new Point(0, 0, 0).with(axis, 1e-7);
        Complex slope =
            FieldModel.response(SCENE, point.plus(step), cell)
                .minus(FieldModel.response(SCENE, point.minus(step), cell))
                .times(0.5e7);
        assertThat(
                rows.get(1 + axis.ordinal(), node).minus(slope).abs()
                    / value.abs()
                    / SCENE.wavenumber())
            .isLessThan(1e-7);
      }
    }
  }
}
