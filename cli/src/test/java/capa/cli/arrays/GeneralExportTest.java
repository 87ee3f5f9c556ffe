package capa.cli.arrays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.cli.Invocation;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Exports of any array, band and link, and their way back. */
class GeneralExportTest {
  private static final String GRID = "'rx':{'grid':{'count':[12,10]}}";
  private static final String BAND = "'band':{'width':4e8,'count':3}";
  private static final String LINE = "'tx':{'line':{'count':4},'origin':[0.2,0,0]}";
  private static final String ORTHOGONAL = "'design':{'method':'orthogonal'}";

  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        LINE + "," + GRID + "|echo.npy|[1,120]",
        LINE + "," + GRID + "," + BAND + ",'design':{'snapshots':2}|echo.mat|[3,2,120]",
        LINE + "," + GRID + "," + ORTHOGONAL + "|echo.npz|[4,120]",
        LINE
            + ",'rx':{'x':[0,0.299],'y':[0,0.269],'facing':[0.1,0,1]},"
            + BAND
            + "|echo.csv|[3,1,20,18]",
        "'link':'one-way'," + GRID + "," + BAND + "|echo.npy|[3,1,120]"
      })
  void anEchoHasItsShapeAndIsLocated(String fields, String name, String shape) throws IOException {
    String scenario = scenario(fields);
    assertThat(export("echo", scenario, name).lines().get(0).at("/shapes/echo")).hasToString(shape);
    assertFound(Invocation.of("locate", "--json", scenario, path(name)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'link':'one-way'," + GRID + "|[120,1]",
        LINE + "," + GRID + "," + BAND + "," + ORTHOGONAL + "|[480,3]",
        "'tx':{'elements':[[0.3,0,0]]}," + GRID + "," + BAND + "|[120,3]"
      })
  void aRecordingIsLocatedWithItsScenarioOrNone(String fields, String shape) throws IOException {
    String scenario = scenario(fields);
    assertThat(export("echo", scenario, "r.npz", "--recording").lines().get(0).at("/shapes/echo"))
        .hasToString(shape);
    assertFound(Invocation.of("locate", "--json", path("r.npz")));
    Invocation whole = Invocation.of("locate", "--json", scenario, path("r.npz"));
    assertFound(whole);
    assertThat(whole.lines().get(0).at("/warnings/0/code").asText()).isEqualTo("unused-fields");
    assertThat(
            Invocation.of("locate", scenario(fields.replace("[12,10]", "[12,9]")), path("r.npz"))
                .out())
        .contains("rx: does not agree");
  }

  @Test
  void theSquaresOfAnArraysCurrentSumToThePower() throws IOException {
    export("current", scenario(LINE + "," + GRID + "," + BAND), "current.csv");
    assertThat(
            Files.readAllLines(folder.resolve("current.csv")).stream()
                .skip(1)
                .map(line -> line.split(","))
                .mapToDouble(
                    cells ->
                        Math.pow(Double.parseDouble(cells[3]), 2)
                            + Math.pow(Double.parseDouble(cells[4]), 2))
                .sum())
        .isCloseTo(0.1, within(1e-12));
  }

  @Test
  void theMatricesComeWithTheNoiseOfAllSamplesAndTheKnownAxes() throws IOException {
    String scenario = scenario(LINE + "," + GRID + ",'samples':4,'known':['y']");
    export("b-matrices", scenario, "m.csv", "--variable=noise,known");
    assertThat(Files.readAllLines(folder.resolve("m.csv")).subList(1, 5))
        .map(line -> Double.valueOf(line.split(",")[3]))
        .containsExactly(2.5e-14, 0.0, 1.0, 0.0);
  }

  @Test
  void whatAScenarioDoesNotHaveIsRefusedByName() throws IOException {
    assertRefused(
        export("echo", scenario(LINE + "," + GRID), "r.npz", "--recording"), "design.method");
    assertRefused(
        export("echo", scenario(LINE + "," + GRID), "r.npy", "--recording"), ".npz or .mat");
    assertRefused(export("echo", scenario(LINE + "," + GRID), "r.npz", "--grid=4x4"), "grid");
    assertRefused(export("current", scenario("'link':'one-way'," + GRID), "r.npz"), "one-way");
    assertRefused(export("b-matrices", scenario("'link':'one-way'," + GRID), "r.npz"), "link");
    assertThat(folder.resolve("r.npz")).doesNotExist();
  }

  private static void assertRefused(Invocation run, String words) {
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(words);
  }

  private static void assertFound(Invocation run) {
    assertThat(run.status()).as(run.out()).isZero();
    JsonNode target = run.lines().get(0).at("/estimation/targets/0");
    double[] truth = {0.1, -0.05, 0.6};
    for (int axis = 0; axis < 3; axis++) {
      assertThat(target.at("/position/" + axis).asDouble()).isCloseTo(truth[axis], within(2e-3));
    }
  }

  private Invocation export(String what, String scenario, String name, String... more) {
    return Invocation.of(
        Stream.concat(
                Stream.of("export", what, scenario, "--json", "--out", path(name)), Stream.of(more))
            .toArray(String[]::new));
  }

  private String scenario(String fields) throws IOException {
    String text =
        "{'frequency':1e10,'power':'20 dBm','noise':'-100 dBm','targets':[{'position':[0.1,-0.05,0.6]%s}],%s}"
            .formatted(fields.contains("one-way") ? ",'power':1e-4" : ",'rcs':0.01", fields);
    return Files.writeString(folder.resolve("scenario.json"), text.replace('\'', '"')).toString();
  }

  private String path(String name) {
    return folder.resolve(name).toString();
  }
}
