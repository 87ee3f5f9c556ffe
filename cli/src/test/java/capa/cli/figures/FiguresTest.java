package capa.cli.figures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.Capa;
import capa.Sampled;
import capa.cli.Invocation;
import capa.cli.Scenes;
import capa.estimation.Echo;
import capa.scenario.GridSize;
import capa.scene.Axis;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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

  @Test
  void theLineSearchFindsTheNearestGridPointOfAClearEcho() {
    Setup.Designed designed = Setup.Designed.of(Setup.at(List.of(Setup.RIGHT)));
    Sampled field = Capa.echo(designed.scenario(), designed.design(), new GridSize(16, 16));
    LineSearch search =
        new LineSearch(
            designed.scenario().scene(),
            new Echo(field.grid(), field.samples()),
            Setup.RIGHT,
            Axis.X);
    assertThat(search.best(4.9703, 5.03, 0.001)).isCloseTo(5.0003, within(1e-9));
  }
}
