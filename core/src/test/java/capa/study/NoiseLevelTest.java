package capa.study;

import static capa.study.Estimand.POSITION;
import static capa.study.Estimand.VELOCITY;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NoiseLevelTest {
  @Test
  void intervalsCoverTheTruthAsOftenAsTheySay() {
    Random random = new Random(1);
    long covered =
        IntStream.range(0, 1000)
            .mapToObj(
                study ->
                    NoiseLevel.of(
                        1,
                        Stream.generate(() -> trial(Math.pow(random.nextGaussian(), 2)))
                            .limit(300)
                            .toList()))
            .map(level -> level.accuracy(POSITION).error())
            .filter(error -> error.low() < 1 && 1 < error.high())
            .count();
    assertThat(covered).isBetween(925L, 970L);
  }

  @Test
  void oneStrayLevelIsNoThreshold() {
    double[] errors = {1, 2, 1, 3, 9};
    List<NoiseLevel> levels =
        IntStream.range(0, errors.length)
            .mapToObj(i -> NoiseLevel.of(i, Collections.nCopies(9, trial(errors[i]))))
            .toList();
    assertThat(NoiseLevel.threshold(levels)).contains(levels.get(3));
  }

  @Test
  void onlyExcessErrorIsAThreshold() {
    NoiseLevel low = NoiseLevel.of(1, Collections.nCopies(9, trial(0.5)));
    assertThat(NoiseLevel.threshold(List.of(low, low))).isEmpty();
    assertThat(low.undercutsBound()).isTrue();
  }

  @Test
  void anExcessInVelocityAloneIsAThreshold() {
    Trial trial =
        new Trial(
            Map.of(POSITION, 1.0, VELOCITY, 6.0), Map.of(POSITION, 1.0, VELOCITY, 3.0), false, 1);
    NoiseLevel level = NoiseLevel.of(1, Collections.nCopies(9, trial));
    assertThat(level.accuracy(VELOCITY).ratio().value()).isEqualTo(2);
    assertThat(NoiseLevel.threshold(List.of(level))).contains(level);
  }

  private static Trial trial(double squaredError) {
    return new Trial(Map.of(POSITION, squaredError), Map.of(POSITION, 1.0), false, 1);
  }
}
