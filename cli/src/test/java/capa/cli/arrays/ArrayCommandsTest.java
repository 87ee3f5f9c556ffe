package capa.cli.arrays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.cli.Invocation;
import capa.cli.Scenes;
import capa.estimation.Echo;
import capa.events.Events;
import capa.events.Report;
import capa.files.EchoFile;
import capa.matrix.ComplexMatrix;
import capa.scene.Aperture;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArrayCommandsTest {
  private static final String EXAMPLE = Scenes.EXAMPLE.toString();
  private static final String RECEIVER =
      Scenes.ROOT.resolve("examples/locate/receiver.json").toString();

  @TempDir Path folder;

  @Test
  void anExportedEchoIsLocatedBlind() {
    String echo = folder.resolve("echo.mat").toString();
    assertThat(
            Invocation.of("export", "echo", EXAMPLE, "--out", echo, "--grid", "200x192").status())
        .isZero();
    JsonNode targets =
        Invocation.of("locate", RECEIVER, echo, "--json").lines().get(0).at("/estimation/targets");
    assertThat(targets)
        .hasSize(2)
        .allSatisfy(
            target -> {
              assertThat(Math.abs(target.at("/position/0").asDouble())).isCloseTo(5, within(1e-7));
              assertThat(target.at("/position/2").asDouble()).isCloseTo(5, within(1e-7));
            });
  }

  @Test
  void locatingWithTargetsUsesTheirDesign() throws IOException {
    String scenario =
        Files.writeString(
                folder.resolve("s.json"),
                Scenes.example("s", "'frequency':3e9,'design':{'snapshots':2}"))
            .toString();
    String echo = folder.resolve("echo.csv").toString();
    Invocation.of("export", "echo", scenario, "--out", echo);
    assertThat(
            Invocation.of("locate", scenario, echo, "--json")
                .lines()
                .get(0)
                .at("/estimation/targets/1/reflection/0")
                .asDouble())
        .isCloseTo(10, within(0.01));
  }

  @Test
  void aBadEchoGetsARejectedReport() throws IOException {
    Invocation run =
        Invocation.of(
            "locate",
            RECEIVER,
            Files.writeString(folder.resolve("e.csv"), "nanj,nanj\nnanj,nanj\n").toString(),
            "--json");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.lines().get(0).at("/errors/0/code").asText()).isEqualTo("not-finite");
  }

  @Test
  void theCurrentSpendsThePowerAndACoarseGridWarns() {
    Path file = folder.resolve("current.npz");
    assertThat(Invocation.of("export", "current", EXAMPLE, "--out", file.toString()).err())
        .isEmpty();
    Echo current = EchoFile.read(file, Aperture.of(-1, 0, -0.5, 0.5), "current", null).echo();
    assertThat(current.samples().normSquared() / current.grid().count())
        .isCloseTo(0.1, withinPercentage(0.5));
    assertThat(
            Invocation.of("export", "current", EXAMPLE, "--out", file.toString(), "--grid", "8x8")
                .err())
        .contains("warning", "grid");
  }

  @Test
  void theWeightsSpendThePowerOnB0() {
    Path file = folder.resolve("b.npz");
    Invocation run =
        Invocation.of("export", "b-matrices", EXAMPLE, "--out", file.toString(), "--json");
    assertThat(run.lines().get(0).at("/shapes/B3")).hasToString("[12,4]");
    Aperture any = Aperture.of(0, 1, 0, 1);
    ComplexMatrix gram =
        ComplexMatrix.ofRows(2, EchoFile.read(file, any, "B0", null).echo().samples().entries());
    ComplexMatrix weights =
        ComplexMatrix.ofRows(
            2,
            Events.decode(
                    Invocation.of("run", "--local", "--json", EXAMPLE)
                        .out()
                        .getBytes(StandardCharsets.UTF_8),
                    Report.class)
                .design()
                .weights());
    assertThat(weights.adjoint().times(gram).times(weights).get(0, 0).re())
        .isCloseTo(0.1, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"current,a.txt,.npy", "voltage,a.npy,b-matrices", "b-matrices,a.npy,--variable"})
  void misuseWritesNothing(String what, String name, String advice) {
    Invocation run =
        Invocation.of("export", what, EXAMPLE, "--out", folder.resolve(name).toString());
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(advice);
    assertThat(folder).isEmptyDirectory();
  }
}
