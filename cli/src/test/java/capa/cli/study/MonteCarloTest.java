package capa.cli.study;

import static org.assertj.core.api.Assertions.assertThat;

import capa.cli.Invocation;
import capa.cli.Scenes;
import capa.estimation.Estimate;
import capa.events.BoundReport;
import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Point;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MonteCarloTest {
  @Test
  void followsTheBoundUntilTheEchoSinksIntoTheNoise(@TempDir Path folder) throws IOException {
    Path scenario = Files.writeString(folder.resolve("s.json"), Scenes.small("s", 0));
    Invocation run =
        Invocation.of(
            "montecarlo",
            scenario.toString(),
            "--noise",
            "1e-3,1e12",
            "--trials",
            "150",
            "--out",
            folder.toString(),
            "--json");
    assertThat(run.lines().get(0).get("mse_over_bound").asDouble()).isBetween(0.7, 1.3);
    assertThat(run.lines().get(0).get("outlier_share").asDouble()).isZero();
    assertThat(run.err()).contains("leaves the bound at noise 1e12");
    assertThat(folder.resolve("montecarlo.png")).isNotEmptyFile();
  }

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
    assertThat(MonteCarloView.threshold(levels)).contains(levels.get(3));
  }

  @Test
  void aMissedTargetIsAnOutlierWithNoError() {
    Point unit = new Point(1, 1, 1);
    BoundReport crb =
        new BoundReport(
            6,
            new double[0][],
            List.of(
                new BoundReport.RootBounds(unit, unit, 1),
                new BoundReport.RootBounds(unit.times(9), unit, 1)),
            null);
    Function<Point, Estimate> at =
        point -> new Estimate(point, new Complex(1, 0), Covariance.ofDeviations(1, 1, 1), 0, null);
    assertThat(Trial.of(crb, List.of(at.apply(new Point(9, 9, 11)), at.apply(unit))))
        .isEqualTo(new Trial(4, false, 6));
    assertThat(Trial.of(crb, List.of(at.apply(new Point(9, 9, 15)), at.apply(unit))))
        .isEqualTo(new Trial(36, true, 6));
    assertThat(Trial.of(crb, List.of(at.apply(unit)))).isEqualTo(new Trial(Double.NaN, true, 6));
  }
}
