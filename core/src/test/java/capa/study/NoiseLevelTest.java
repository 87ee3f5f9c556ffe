package capa.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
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
                        Stream.generate(
                                () -> new Trial(Math.pow(random.nextGaussian(), 2), false, 1))
                            .limit(300)
                            .toList()))
            .filter(level -> level.error().low() < 1 && 1 < level.error().high())
            .count();
    assertThat(covered).isBetween(925L, 970L);
  }

  @Test
  void oneStrayLevelIsNoThreshold() {
    double[] errors = {1, 2, 1, 3, 9};
    List<NoiseLevel> levels =
        IntStream.range(0, errors.length)
            .mapToObj(i -> NoiseLevel.of(i, Collections.nCopies(9, new Trial(errors[i], false, 1))))
            .toList();
    assertThat(NoiseLevel.threshold(levels)).contains(levels.get(3));
  }

  @Test
  void onlyExcessErrorIsAThreshold() {
    NoiseLevel low = NoiseLevel.of(1, Collections.nCopies(9, new Trial(0.5, false, 1)));
    assertThat(NoiseLevel.threshold(List.of(low, low))).isEmpty();
    assertThat(low.undercutsBound()).isTrue();
  }
}
