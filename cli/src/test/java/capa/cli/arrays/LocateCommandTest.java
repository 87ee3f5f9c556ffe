package capa.cli.arrays;

import static org.assertj.core.api.Assertions.assertThat;

import capa.cli.Invocation;
import capa.cli.Scenes;
import capa.scene.Point;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocateCommandTest {
  private static final String SCENARIO =
      Scenes.ROOT.resolve("examples/locate/wires.json").toString();
  private static final String WIRES = Scenes.ROOT.resolve("examples/locate/wires.npz").toString();

  @TempDir Path folder;

  @Test
  void theExampleFindsItsWiresAndDrawsThem() throws IOException {
    Invocation run = Invocation.of("locate", SCENARIO, WIRES, "--json", "--out", folder.toString());
    assertSureOf(
        run.lines().get(0),
        0.015,
        new Point(-0.3, 0.1, 0.9),
        new Point(0.25, -0.2, 1.2),
        new Point(0.1, 0.35, 1.6));
    assertThat(folder.toFile().list()).contains("wires.json", "wires.image.png", "wires.image.npz");
    assertThat(Files.readString(folder.resolve("wires.image.svg")))
        .contains("seen along x", "seen along y", "seen along z", "targets");

    Invocation.of("locate", SCENARIO, "missing.npz", "--out", folder.toString());
    assertThat(folder.toFile().list()).containsExactly("wires.json");
  }

  @Test
  void withNoScenarioTheWiresAreStillThreeAndTheirBandIsNotCoherent() {
    JsonNode report = Invocation.of("locate", WIRES, "--json").lines().get(0);

    assertThat(report.get("warnings").findValuesAsText("code")).containsExactly("not-coherent");
    assertSureOf(
        report,
        0.015,
        new Point(-0.3, 0.1, 0.9),
        new Point(0.25, -0.2, 1.2),
        new Point(0.1, 0.35, 1.6));
  }

  @Test
  void saysWhatIsMissingWhenAFileIsNoRecording() {
    String echo = Scenes.ROOT.resolve("cli/src/test/resources/inputs/descending-y.npz").toString();
    Invocation alone = Invocation.of("locate", echo, "--json");
    assertThat(alone.status()).isEqualTo(2);
    assertThat(alone.lines().get(0).get("id").asText()).isEqualTo("descending-y");
    assertThat(alone.out()).contains("has no variable rx", "needs a scenario");
    assertThat(Invocation.of("locate", SCENARIO, echo).out()).contains("so it is no recording");
  }

  /** The targets that are not doubtful are these, and no others. */
  static void assertSureOf(JsonNode report, double within, Point... truth) {
    List<Point> found = new ArrayList<>();
    for (JsonNode target : report.at("/estimation/targets")) {
      JsonNode at = target.get("position");
      if (!target.path("doubtful").asBoolean()) {
        found.add(new Point(at.get(0).asDouble(), at.get(1).asDouble(), at.get(2).asDouble()));
      }
    }
    assertThat(found).as(report.get("errors").toString()).hasSameSizeAs(truth);
    for (Point point : truth) {
      assertThat(found).anyMatch(estimate -> estimate.distanceTo(point) < within);
    }
  }
}
