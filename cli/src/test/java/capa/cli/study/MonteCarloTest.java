package capa.cli.study;

import static org.assertj.core.api.Assertions.assertThat;

import capa.cli.Invocation;
import capa.cli.OneScenario;
import capa.cli.Scenes;
import capa.events.Purpose;
import capa.events.sweep.TypedUnit;
import capa.study.Estimand;
import capa.study.NoiseLevel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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
            "1e-3,1e10",
            "--trials",
            "150",
            "--out",
            folder.toString(),
            "--json");
    assertThat(run.lines().get(0).get("mse_over_bound").asDouble()).isBetween(0.7, 1.3);
    assertThat(run.lines().get(0).get("outlier_share").asDouble()).isZero();
    assertThat(run.err()).contains("leaves the bound at noise 1e10");
    assertThat(folder.resolve("montecarlo.png")).isNotEmptyFile();
  }

  @Test
  void aLowErrorFromFewTrialsIsNoThreshold() {
    MonteCarloView view =
        new MonteCarloView(
            new NoiseAxis(
                OneScenario.read(Scenes.EXAMPLE.toString(), Purpose.DESIGN).orThrow().scene(),
                TypedUnit.BARE,
                false),
            true);
    NoiseLevel few = level(20, new NoiseLevel.Measured(0.62, 0.46, 0.84));
    assertThat(view.summary(List.of(few, few)))
        .contains("Too few trials")
        .doesNotContain("hreshold", "biased");
    NoiseLevel many = level(2000, new NoiseLevel.Measured(0.62, 0.6, 0.64));
    assertThat(view.summary(List.of(many, many)))
        .contains("biased")
        .doesNotContain("hreshold", "Too few");
  }

  private static NoiseLevel level(int trials, NoiseLevel.Measured error) {
    return new NoiseLevel(
        1,
        trials,
        0,
        Map.of(Estimand.POSITION, new NoiseLevel.Accuracy(1, error)),
        new NoiseLevel.Measured(0, 0, 0.16),
        1);
  }
}
