package capa.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;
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
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
    tile.fillResponse(sources, 0);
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
                  Tile tile = filled(kernel, nodes, sources);
                  Draws draws = new Draws(nodes, Draws.Purpose.NOISE);
                  kernel.productRule(tile, 1, tile, 1, draws.gaussians(3, 3).re());
                  kernel.modulate(tile, 0, draws.gaussians(2, 1), 5);
                  kernel.applyFactors(tile, 0, 0);
                  tile.addProducts(0, 2, products);
                  kernel.innerProduct(tile, 1, 5);
                  Arrays.setAll(
                      products.im(), i -> products.im()[i] + tile.partials[i % (3 * Kernel.LANES)]);
                  return products;
                })
            .toList();
    assertThat(results.get(0).normSquared()).isPositive();
    assertThat(results.get(1).entries()).isEqualTo(results.get(0).entries());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, -1})
  void theTwinsWeighAlikeFromTheMiddleOfALine(double sign) {
    Draws draws = new Draws(1, Draws.Purpose.NOISE);
    FilonFactors factors = new FilonFactors(draws.gaussians(2, 19), draws.gaussians(2, 24));
    Grid grid = Grid.cells(SCENE.rx().x(), SCENE.rx().y(), new GridSize(19, 24));
    List<ComplexMatrix> results =
        Stream.of(new ScalarKernel(), new VectorKernel())
            .map(
                kernel -> {
                  Tile tile = new Tile(kernel, 2, grid.count());
                  tile.moveTo(grid, Tile.CAPACITY);
                  tile.fillResponse(source(SCENE.positions().get(0), BasisKind.MATCHED), 0);
                  kernel.factors(tile, factors, 1, sign);
                  kernel.applyFactors(tile, 0, 1);
                  return new ComplexMatrix(1, Tile.CAPACITY, tile.re[1], tile.im[1]);
                })
            .toList();
    assertThat(results.get(0).normSquared()).isPositive();
    assertThat(results.get(1)).isEqualTo(results.get(0));
  }

  @ParameterizedTest
  @CsvSource({
    "-XX:+TieredCompilation, vector-",
    "-XX:TieredStopAtLevel=1, scalar",
    "-XX:TieredStopAtLevel=3, scalar",
    "-Xint, scalar"
  })
  void theVectorKernelNeedsTheOptimisingCompiler(String option, String kernel) throws IOException {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                option,
                "-cp",
                System.getProperty("java.class.path"),
                PrintsKernel.class.getName())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).startsWith(kernel);
  }

  static final class PrintsKernel {
    private PrintsKernel() {}

    public static void main(String[] arguments) {
      System.out.println(Kernels.name());
    }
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
