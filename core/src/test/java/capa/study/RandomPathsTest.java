package capa.study;

import static org.assertj.core.api.Assertions.assertThat;

import capa.Scenes;
import capa.scenario.Scenario;
import capa.scene.Point;
import java.util.List;
import org.junit.jupiter.api.Test;

class RandomPathsTest {
  private static final Scenario BASE = Scenario.of("paths", Scenes.example());

  @Test
  void randomPathsKeepTheirStatedRangeAndSpeed() {
    for (int n = 0; n < 50; n++) {
      List<Truth.Frame> frames = RandomPaths.world(BASE, n, 200).truth().frames();
      for (int i = 1; i < frames.size(); i++) {
        Point now = frames.get(i).positions().get("2");
        assertThat(now.length()).isBetween(4.0, 8.0);
        assertThat(now.distanceTo(frames.get(i - 1).positions().get("2"))).isLessThan(2 * 0.05);
      }
    }
  }
}
