package capa.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.Capa;
import capa.Sampled;
import capa.Scenes;
import capa.estimation.Echo;
import capa.scenario.GridSize;
import capa.scenario.Scenario;
import capa.scene.Axis;
import capa.scene.Point;
import org.junit.jupiter.api.Test;

class LineSearchTest {
  @Test
  void findsTheNearestGridPointOfAClearEcho() {
    Scenario scenario = Scenes.scenario(Scenes.with(Scenes.target(5, 0, 5)));
    Sampled field = Capa.echo(scenario, Scenes.design(scenario), new GridSize(16, 16));
    LineSearch search =
        new LineSearch(
            scenario.scene(), new Echo(field.grid(), field.samples()), new Point(5, 0, 5), Axis.X);
    assertThat(search.best(4.9703, 5.03, 0.001)).isCloseTo(5.0003, within(1e-9));
  }
}
