package capa.cli.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.cli.Invocation;
import capa.cli.Scenes;
import capa.files.ArrayFormat;
import capa.files.NumericArray;
import capa.files.WholeFile;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Users, phase shifters and given currents, through the commands. */
class ConstraintsTest {
  private static final String THREE_USERS =
      Scenes.EXAMPLE.resolveSibling("three-users.json").toString();

  /** general.py's optimum for that scene with no users. */
  private static final double WITHOUT_USERS = 6.059527236e-8;

  private static final String SCENE =
      """
      id: a
      frequency: 30 GHz
      rx: {x: [0, 0.04], y: [0, 0.04]}
      power: 1 W
      noise: -120 dBm
      estimation: {search: none}
      targets: [{position: [0.1, 0.05, 0.4], rcs: 1}]
      """;
  private static final String RECTANGLE = "tx: {x: [-0.05, 0], y: [0, 0.03]}\n";

  @TempDir Path folder;

  @Test
  void theTradeOffRisesFromNoDemandToTheMostThatCanBeMet() throws IOException {
    List<JsonNode> rows =
        Invocation.of("tradeoff", THREE_USERS, "--points", "4", "--json", "--out", file("t.csv"))
            .lines();
    assertThat(rows.get(0).get("trace_m2").asDouble())
        .isCloseTo(WITHOUT_USERS, withinPercentage(0.1));
    assertThat(rows).extracting(row -> row.get("root_bound_m").asDouble()).hasSize(4).isSorted();
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("t.csv", "t.svg", "t.png");
    double more = rows.get(3).get("sinr_db").asDouble() + 0.01;
    Files.writeString(
        folder.resolve("more.json"),
        Files.readString(Path.of(THREE_USERS)).replaceAll("\"sinr\": \\d+", "\"sinr\": " + more));
    assertThat(Invocation.of("run", "--local", "--json", file("more.json")).out())
        .contains("demand-not-met");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {grid: {count: [4, 5]}}      | snapshots: 2        | npy
          {circle: {count: 9, radius: 0.02}} | amplitude: constant | csv
          {x: [-0.05, 0], y: [0, 0.03]} | phaseBits: 2        | mat
          """)
  void anExportedCurrentComesBackWithItsBound(String tx, String design, String ending)
      throws IOException {
    String scene = SCENE + "tx: " + tx + "\ndesign: {" + design;
    JsonNode designed = report(scene + "}");
    Invocation.of("export", "current", file("a.yaml"), "--out", file("mine." + ending));
    JsonNode judged = report(scene + ", current: mine." + ending + "}");
    assertThat(judged.at("/design/method").asText()).isEqualTo("given");
    assertThat(judged.at("/crb/trace").asDouble())
        .isCloseTo(designed.at("/crb/trace").asDouble(), withinPercentage(1e-4));
    assertThat(judged.at("/design/loss").asDouble()).isCloseTo(1, withinPercentage(1e-4));
  }

  @Test
  void aRectanglesCurrentAndEchoMayHaveAStreamForEachOfManyUsers() throws IOException {
    String scene =
        SCENE.replace("none", "local")
            + RECTANGLE
            + IntStream.range(0, 9)
                .mapToObj(
                    u -> "{position: [" + (u - 4) + ", " + u % 3 + ", 5], noise: 1e-12, sinr: 3}")
                .collect(Collectors.joining(", ", "users: [", "]\n"));
    report(scene);
    Invocation.of("export", "current", file("a.yaml"), "--out", file("mine.npy"));
    Invocation.of("export", "echo", file("a.yaml"), "--out", file("echo.npy"));
    JsonNode located =
        Invocation.of("locate", "--json", file("a.yaml"), file("echo.npy")).lines().get(0);
    assertThat(located.at("/estimation/targets/0/position/2").asDouble())
        .isCloseTo(0.4, withinPercentage(1));
    JsonNode judged = report(scene + "design: {current: mine.npy}");
    assertThat(judged.at("/design/snapshots").asInt()).isEqualTo(11);
    assertThat(judged.get("users"))
        .hasSize(9)
        .allSatisfy(user -> assertThat(user.get("sinr").asDouble()).isGreaterThan(2.99));
  }

  @Test
  void aRealTaperIsACurrent() throws IOException {
    NumericArray taper = NumericArray.vector(new double[] {1, 2, 2, 1});
    WholeFile.write(
        folder.resolve("w.npz"),
        out -> ArrayFormat.NPZ.write(Map.of("current", taper, "other", taper), out));
    JsonNode judged = report(SCENE + "tx: {line: {count: 4}}\ndesign: {current: w.npz}");
    assertThat(judged.at("/design/loss").asDouble()).isGreaterThan(1);
    assertThat(judged.get("warnings").toString()).contains("has the power 10.00");
  }

  @Test
  void theMatricesHoldNoWeightsForACurrentThatIsNotTheirSum() throws IOException {
    report(SCENE + RECTANGLE + "design: {amplitude: constant, starts: 1}");
    Invocation run = Invocation.of("export", "b-matrices", file("a.yaml"), "--out", file("b.npz"));
    assertThat(run.out()).contains("B0").doesNotContain("weights [");
    assertThat(run.err()).contains("weights: is left out");
  }

  @Test
  void aMissingCurrentIsNamed() throws IOException {
    JsonNode error = report(SCENE + RECTANGLE + "design: {current: absent.npy}").at("/errors/0");
    assertThat(error.get("field").asText()).isEqualTo("design.current");
    assertThat(error.get("message").asText()).contains("absent.npy");
  }

  @Test
  void showsEachUserAndItsStream() throws IOException {
    Files.writeString(
        folder.resolve("a.yaml"),
        SCENE
            + RECTANGLE
            + """
            users: {position: [1, 0, 2], noise: -36 dBm, rate: 6}
            design: {beamPattern: {x: [-1, 1], z: [0.2, 2], points: 5}}
            """);
    assertThat(Invocation.of("run", "--local", file("a.yaml"), "--out", folder.toString()).out())
        .contains("17.99 dB", "of the design with no users");
    assertThat(Files.readString(folder.resolve("a.streams.svg")))
        .contains("Stream of user 1", ">users<");
  }

  private JsonNode report(String scenario) throws IOException {
    Files.writeString(folder.resolve("a.yaml"), scenario);
    return Invocation.of("run", "--local", "--json", file("a.yaml")).lines().get(0);
  }

  private String file(String name) {
    return folder.resolve(name).toString();
  }
}
