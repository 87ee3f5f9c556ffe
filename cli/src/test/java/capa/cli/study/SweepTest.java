package capa.cli.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.cli.Invocation;
import capa.cli.LocalRunner;
import capa.cli.Scenes;
import capa.events.ScenarioReader;
import capa.events.sweep.FieldPath;
import capa.events.sweep.ParameterGrid;
import capa.events.sweep.Variation;
import capa.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepTest {
  @TempDir Path folder;

  @Test
  void theBoundFollowsPowerAndNoiseAndABadPointIsMarked() throws IOException {
    Invocation run =
        sweep("--vary", "power=0.1,0,0.4 A^2", "--vary", "noise=5.6e-3..5.6e-1:2:log", "--json");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.lines())
        .extracting(row -> row.get("status").asText())
        .containsExactly("ok", "ok", "rejected", "rejected", "ok", "ok");
    assertThat(run.lines().get(5).get("trace_m2").asDouble())
        .isCloseTo(25 * Scenes.EXAMPLE_TRACE, withinPercentage(0.001));
    assertThat(Files.readAllLines(folder.resolve("sweep.csv")))
        .hasSize(7)
        .first()
        .asString()
        .startsWith("point,power,noise,status,trace_m2");
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("sweep.csv", "sweep.svg", "sweep.png");
  }

  @Test
  void resumesAfterTheLastWholeRow() throws IOException {
    String vary = "targets[0].position.y=-1..1:5";
    sweep("--vary", vary);
    byte[] whole = Files.readAllBytes(folder.resolve("sweep.csv"));
    Scenario scenario =
        FieldPath.with(
            ScenarioReader.read(Files.readAllBytes(Scenes.EXAMPLE)).orThrow(),
            "estimation.search",
            "none");
    ParameterGrid sweep = new ParameterGrid(scenario, null, List.of(Variation.parse(vary)));
    Path part = folder.resolve("sweep.csv.part");
    try (Journal journal = new Journal(part, sweep.definition())) {
      journal.append(sweep.row(0, LocalRunner.compute(sweep.submission(0).orThrow())));
    }
    Files.writeString(part, "[1,-0.5,\"o", StandardOpenOption.APPEND);
    assertThat(sweep("--vary", "noise=1,2").err()).contains("another sweep's");
    assertThat(sweep("--vary", vary).err()).contains("Resuming after 1 of 5");
    assertThat(folder.resolve("sweep.csv")).hasBinaryContent(whole);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      nois=1,2|"noise"
      noise=1:2:3|1..5:9
      noise=0.1..2|needs a count
      frequency=1m..2m:3|GHz
      targets[2].position.x=1|list of 2
      power=100mA^2|ambiguous
      """)
  void aMistypedSweepDoesNotStart(String vary, String words) {
    Invocation run = sweep("--vary", vary);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(words);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void rangesGiveRoundValues() {
    assertThat(Variation.parse("tx.x.max=-10cm..20cm:4").values())
        .containsExactly(-0.1, 0.0, 0.1, 0.2);
    assertThat(Variation.parse("noise=1e-3..10:5:log").values())
        .containsExactly(1e-3, 1e-2, 0.1, 1.0, 10.0);
    assertThat(Variation.parse("seed=3..1").values()).containsExactly(3, 2, 1);
    assertThat(Variation.parse("targets[*].reflection=[1,0],[0,1]").values())
        .containsExactly(List.of(1, 0), List.of(0, 1));
  }

  private Invocation sweep(String... options) {
    return Invocation.of(
        Stream.concat(
                Stream.of("sweep", Scenes.EXAMPLE.toString(), "--out", folder.toString()),
                Arrays.stream(options))
            .toArray(String[]::new));
  }
}
