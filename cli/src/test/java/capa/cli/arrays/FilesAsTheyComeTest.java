package capa.cli.arrays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.cli.Invocation;
import capa.cli.Scenes;
import capa.scene.Point;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One scene, in the files that people and their tools write. */
class FilesAsTheyComeTest {
  private static final Path INPUTS = Scenes.ROOT.resolve("cli/src/test/resources/inputs");

  /** The noise moves the estimates by up to 3 mm, and a misread file by centimetres. */
  private static final double NEAR = 0.006;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      rx.json|good.npy|
      rx-no-noise.json|good.npy|
      rx.json|transposed-with-axes.mat|echo
      rx.json|descending-y.npz|echo
      rx.json|edge-to-edge.mat|echo
      rx.json|struct-and-calibration.mat|data.echo
      rx.json|mag-phase-wide.csv|
      rx.json|db-deg.csv|
      rx.json|mm.csv|
      rx.json|struct.mat|data.echo
      rx.json|cell.mat|frames{1}
      rx.json|v73.mat|echo
      rx.json|echo.h5|echo
      rx.json|re-im.npz|re,im
      rx.json|I-Q.mat|I,Q
      rx-counts.json|int16-iq.npy|
      rx.json|transposed.npy --axes y,x|
      rx.json|flat-column-major.mat --axes y,x --grid 32x32|echo
      rx.json|conjugate.npy --phase-convention plus|
      """)
  void givesTheTwoTargetsAndNamesTheVariable(String scenario, String arguments, String variable) {
    JsonNode report = locate(scenario, arguments).lines().get(0);
    assertTheTwoTargets(report);
    assertThat(report.path("variable").textValue()).isEqualTo(variable);
    assertThat(report.get("warnings")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"conjugate.npy,exp(+jkd)", "dead-row.npy,32 dead", "dead-nan.npy,5 dead"})
  void givesTheTwoTargetsWithOneWarning(String file, String words) {
    JsonNode report = locate("rx.json", file).lines().get(0);
    assertTheTwoTargets(report);
    assertThat(report.get("warnings")).singleElement().asString().contains(words);
  }

  @Test
  void aStatedNoiseFarAboveTheEchosIsPointedOut() {
    assertThat(locate("rx-noise-1e6-high.json", "good.npy").lines().get(0).get("warnings"))
        .anySatisfy(warning -> assertThat(warning.get("field").asText()).isEqualTo("noise"));
  }

  @Test
  void axesThatLieElsewhereAreRefusedWithBothRanges() {
    Invocation run = locate("rx.json", "other-axes.npz");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).contains("from 0.5025", "to 0.6575", "rx runs from 0.0", "to 0.16");
  }

  @ParameterizedTest
  @CsvSource({
    "jsonencode-empty.json,1",
    "jsonencode-one-target.json,1",
    "line-comment.json,1",
    "trailing-comma.json,1",
    "reflection-text-j.json,1e-8",
    "reflection-python-str.json,1e-8",
    "cp1252-comment.yaml,0.178571"
  })
  void aScenarioGivesThePlainOnesBoundForItsNoiseAndReflection(String name, double ratio) {
    assertThat(trace(name) / trace("plain.json")).isCloseTo(ratio, withinPercentage(0.01));
  }

  private static double trace(String name) {
    String file = INPUTS.resolve("scenarios").resolve(name).toString();
    return Invocation.of("run", "--local", "--json", file)
        .lines()
        .get(0)
        .at("/crb/trace")
        .asDouble();
  }

  private static void assertTheTwoTargets(JsonNode report) {
    LocateCommandTest.assertSureOf(
        report, NEAR, new Point(0.25, -0.10, 0.70), new Point(-0.15, 0.06, 0.50));
    assertThat(report.at("/estimation/targets")).hasSize(2);
  }

  private static Invocation locate(String scenario, String arguments) {
    List<String> words = new ArrayList<>(List.of(arguments.split(" ")));
    words.set(0, INPUTS.resolve(words.get(0)).toString());
    words.addAll(0, List.of("locate", "--json", INPUTS.resolve(scenario).toString()));
    return Invocation.of(words.toArray(String[]::new));
  }
}
