package capa.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.Scenes;
import capa.quadrature.Nodes;
import capa.random.Draws;
import capa.scenario.GridSize;
import capa.scene.Point;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CondensedMeasurementsTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void nearbyPointsExplainWhatTheyDidOfTheWhole(boolean cells) {
    Physics physics = Physics.of(Scenes.example());
    GridSize size = new GridSize(260, 200);
    Nodes nodes = cells ? physics.rx().cells(size) : physics.rx().nodes(size);
    Point focus = new Point(3, 1, 4);
    Draws draws = new Draws(1, Draws.Purpose.NOISE);
    SignalModel noise =
        new SignalModel(
            physics.measurements(nodes, List.of(draws.gaussians(2, nodes.count())), 1),
            physics.parameters(),
            null);
    Measurements whole =
        noise.plus(
            100,
            List.of(
                Scatterer.at(focus).withAmplitudes(draws.gaussians(1, 2), 0),
                Scatterer.at(new Point(-2, 0, 6)).withAmplitudes(draws.gaussians(1, 2), 0)));
    List<Point> points =
        IntStream.rangeClosed(-20, 20)
            .mapToObj(i -> focus.plus(new Point(0.01, 0.005, 0).times(i)))
            .toList();

    Measurements condensed =
        CondensedMeasurements.around(whole, focus, List.of(points.get(0), points.get(40)));

    double[] exact = Beamformer.exactPower(noise.of(whole), points);
    assertThat(condensed.channels().count()).isLessThan(nodes.count() / 10);
    assertThat(Beamformer.exactPower(noise.of(condensed), points))
        .containsExactly(exact, within(1e-10 * exact[20]));
  }
}
