package capa.cli.figures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.cli.Invocation;
import capa.cli.Scenes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FiguresTest {
  @Test
  void writesAFigureWithItsNumbers(@TempDir Path folder) throws IOException {
    assertThat(Invocation.of("figures", "power", "--out", folder.toString()).status()).isZero();
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("power.svg", "power.png", "power.csv");
    String row =
        Files.readAllLines(folder.resolve("power.csv")).stream()
            .filter(line -> line.contains("2 targets, 28 GHz") && line.contains(",0.1,"))
            .findFirst()
            .orElseThrow();
    assertThat(Double.parseDouble(row.split(",")[6]))
        .isCloseTo(Scenes.EXAMPLE_TRACE, withinPercentage(0.001));
  }

  @Test
  void aWrongAimAcrossTheBeamCostsHundredsOfTimesTheBound() {
    double[] alongY = AimingFigures.robustness().charts().get(0).series().get(1).y();
    assertThat(alongY[60]).isCloseTo(Scenes.EXAMPLE_TRACE, withinPercentage(0.001));
    assertThat(alongY[90] / alongY[60]).isGreaterThan(300);
  }
}
