package capa.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.Scenes;
import capa.matrix.ComplexMatrix;
import capa.model.Physics;
import capa.quadrature.Nodes;
import capa.random.Draws;
import capa.scenario.GridSize;
import capa.scene.Point;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CondensedTest {

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void nearbyPointsExplainWhatTheyDidOfTheWhole(boolean cells) {
    Physics physics = Physics.of(Scenes.example());
    GridSize size = new GridSize(260, 200);
    Nodes nodes = cells ? physics.rx().cells(size) : physics.rx().nodes(size);
    Point focus = new Point(3, 1, 4);
    Draws draws = new Draws(1, Draws.Purpose.NOISE);
    ComplexMatrix amplitudes = draws.gaussians(2, 2).times(100);
    Reception whole =
        new Reception(
                physics.rx(),
                null,
                nodes,
                physics.wavenumbers(),
                List.of(draws.gaussians(2, nodes.count())),
                1)
            .plus(List.of(focus, new Point(-2, 0, 6)), f -> amplitudes);
    List<Point> points =
        IntStream.rangeClosed(-20, 20)
            .mapToObj(i -> focus.plus(new Point(0.01, 0.005, 0).times(i)))
            .toList();

    Reception condensed = Condensed.around(whole, focus, List.of(points.get(0), points.get(40)));

    Likelihood model = new Likelihood(whole, physics.parameters(), null);
    double[] exact = Scan.gains(model, points);
    assertThat(condensed.nodes().count()).isLessThan(nodes.count() / 10);
    assertThat(Scan.gains(model.of(condensed), points))
        .containsExactly(exact, within(1e-10 * exact[20]));
  }
}
