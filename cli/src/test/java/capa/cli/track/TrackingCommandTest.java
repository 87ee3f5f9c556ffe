package capa.cli.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.cli.Invocation;
import capa.cli.Scenes;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrackingCommandTest {
  private static final String WALK = Scenes.WALK.toString();

  @TempDir private Path folder;

  /** The example's first steps. */
  static String truth(Path folder, int steps) throws IOException {
    List<String> lines = Files.readAllLines(Scenes.WALK.resolveSibling("walk.csv"));
    return Files.write(
            Files.createTempFile(folder, "truth", ".csv"), lines.subList(0, 1 + 2 * steps))
        .toString();
  }

  @Test
  void printsALineAStepAndSavesItsPlots() throws IOException {
    Path out = folder.resolve("out");
    Invocation run =
        Invocation.of(
            "track",
            WALK,
            "--truth",
            truth(folder, 4),
            "--local",
            "--json",
            "--out",
            out.toString());
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.lines())
        .extracting(line -> line.get("time").asDouble())
        .containsExactly(0.0, 0.05, 0.1, 0.15);
    JsonNode second = run.lines().get(3).at("/targets/1");
    assertThat(second.get("id").asText()).isEqualTo("B");
    assertThat(second.get("status").asText()).isEqualTo("confirmed");
    assertThat(second.at("/position/0").asDouble())
        .isCloseTo(2 + 2 * Math.sin(0.6 * 0.15), within(1e-3));
    assertThat(second.at("/velocity/0").asDouble()).isCloseTo(1.2, within(0.05));
    assertThat(second.get("covariance")).hasSize(6).allMatch(row -> row.size() == 6);
    assertThat(out.toFile().list())
        .contains("paths.png", "errors.png", "velocity-errors.png", "bound.svg");
    assertThat(Files.readAllLines(out.resolve("tracks.csv"))).hasSize(9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'tracking':{'accelerationStd':0}|tracking.accelerationStd",
        "'tracking':{'acelerationStd':1}|accelerationStd",
        "'tracking':{'searchInterval':'-1 s'}|tracking.searchInterval",
        "'tracking':{'look':{'run':'a','number':0,'time':0}}|tracking.look",
        "'design':{'method':'random'}|design.method",
        "'estimation':{'search':'none'}|estimation.search",
        "'noise':0|noise",
        "'targets':[]|reflection",
        "'targets':[{'position':[0,0,5],'reflection':1,'truePosition':[0,0,5]}]|targets[0].truePosition"
      })
  void refusesABadScenarioBeforeAnyBrokerStarts(String change, String named) throws IOException {
    Path file = Files.writeString(folder.resolve("bad.json"), Scenes.example("bad", change));
    Invocation run = Invocation.of("track", file.toString(), "--truth", truth(folder, 2), "--json");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(named);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void startsBlindWhenTheScenarioListsNoTargets() throws IOException {
    Path file =
        Files.writeString(folder.resolve("blind.json"), Scenes.example("blind", "'targets':[]"));
    Path truth =
        Files.writeString(
            folder.resolve("one.csv"),
            "time,target,x,y,z,reflection\n0,a,1,1,4,2+1j\n0.05,a,1.05,1,4,\n0.1,a,1.1,1,4,\n");
    JsonNode found =
        Invocation.of("track", file.toString(), "--truth", truth.toString(), "--local", "--json")
            .lines()
            .get(2)
            .get("targets");
    assertThat(found).hasSize(1);
    assertThat(found.at("/0/status").asText()).isEqualTo("confirmed");
    assertThat(found.at("/0/position/0").asDouble()).isCloseTo(1.1, within(1e-6));
  }

  @Test
  void aCurrentThatIsNeverRedesignedFallsBehind() throws IOException {
    List<JsonNode> rows =
        Invocation.of("track-compare", WALK, "--truth", truth(folder, 16), "--json").lines();
    assertThat(rows)
        .extracting(row -> row.get("strategy").asText())
        .containsExactly("never-redesigned", "point", "uncertainty-aware");
    assertThat(rows.get(0).get("rmse").asDouble())
        .isGreaterThan(5 * rows.get(2).get("rmse").asDouble());
  }
}
