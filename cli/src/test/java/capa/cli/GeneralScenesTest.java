package capa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Scenes of any array, band and link, from a user's file to the report. */
class GeneralScenesTest {
  private static final Path RADAR = Scenes.ROOT.resolve("examples/radar-line.json");

  @TempDir private Path folder;

  static Stream<Named<JsonNode>> cases() {
    return Scenes.generalCases().map(one -> Named.of(one.at("/scenario/id").asText(), one));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void givesTheReferenceModelsBounds(JsonNode reference) throws IOException {
    ObjectNode scenario = reference.get("scenario").deepCopy();
    JsonNode expected = reference.get(reference.has("bound") ? "bound" : "fixed");
    scenario.putObject("estimation").put("search", "none");
    if (expected.has("weights")) {
      scenario.putObject("design").put("method", "fixed").set("weights", expected.get("weights"));
    }
    JsonNode report = run(scenario.toString());
    assertThat(report.get("errors")).isEmpty();
    assertThat(report.has("design")).isEqualTo(!scenario.has("link"));
    assertThat(report.at("/crb/trace").asDouble())
        .isCloseTo(expected.get("trace").asDouble(), withinPercentage(1e-4));
    List<String> parts = List.of("range", "azimuth", "elevation");
    for (int n = 0; n < expected.get("polar").size(); n++) {
      for (int part = 0; part < 3; part++) {
        assertThat(report.at("/crb/targets/" + n + "/polar/" + parts.get(part)).asDouble(-1))
            .isCloseTo(expected.at("/polar/" + n + "/" + part).asDouble(), withinPercentage(1e-4));
      }
    }
    assertThat(run(report.get("scenario").toString()).get("crb")).isEqualTo(report.get("crb"));
    Documents.assertValidAgainst("scenario", scenario);
    Documents.assertValidAgainst("report", report);
  }

  @Test
  void theTableSpeaksInRadarUnits() {
    Invocation run = Invocation.of("run", "--local", RADAR.toString());
    assertThat(run.out())
        .contains(
            "power 10 dBm, noise -85 dBm", "256 and 256 elements", "known", "bound azimuth", "dBsm")
        .containsPattern("1 +10 m +30° ")
        .doesNotContain("warning");
  }

  @ParameterizedTest
  @CsvSource({"uplink, power, 1e-4", "two-walls, rcs, 0.01"})
  void theExamplesGiveTheirTargetsStrengthsAndPlots(String name, String field, double strength) {
    JsonNode report =
        Invocation.of(
                "run",
                "--local",
                "--json",
                "--out",
                folder.toString(),
                Scenes.ROOT.resolve("examples/" + name + ".json").toString())
            .lines()
            .get(0);
    assertThat(report.get("warnings")).isEmpty();
    assertThat(report.at("/estimation/targets/0/" + field).asDouble())
        .isCloseTo(strength, withinPercentage(5));
    assertThat(folder.resolve(name + ".spectra.svg")).isNotEmptyFile();
    Documents.assertValidAgainst("report", report);
  }

  @Test
  void elementsMayBeAFileBesideTheScenario() throws IOException {
    Files.writeString(
        folder.resolve("probes.csv"), "x (mm),y (mm),z (mm)\n-100,0,0\n20,0,0\n300,0,0\n450,0,0\n");
    String listed = "[[-0.1,0,0],[0.02,0,0],[0.3,0,0],[0.45,0,0]]";
    String scene = "'estimation':{'search':'none'},'rx':{'elements':%s}";
    JsonNode report = run(radar(scene.formatted("'probes.csv'")));
    assertThat(report.get("errors")).isEmpty();
    assertThat(report.get("crb")).isEqualTo(run(radar(scene.formatted(listed))).get("crb"));
    JsonNode error = run(radar(scene.formatted("'absent.csv'"))).at("/errors/0");
    assertThat(error.get("field").asText()).isEqualTo("rx.elements");
    assertThat(error.get("message").asText()).contains("absent.csv");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      'power':'0.1 A²'|power|radar units
      'tx':{'line':{'count':8},'facing':[0,2,0]}|tx.facing|along tx.up
      'rx':{'elements':[[0,0,0],[1,0,1],[2,0,0]]},'targets':[{'position':[1,0,1],'rcs':1}]|targets[0].position|element
      'rx':{'x':[0,1],'y':[0,1],'facing':[0,0,-1]}|targets[0].position|front
      'band':{'width':'60 GHz','count':64}|band|above zero
      'band':{'width':'1 GHz','count':5000}|band.count|4096
      'rx':{'line':{'count':2000000}}|rx.line.count|1000000
      'tx':{'line':{'count':1}},'rx':{'line':{'count':2}}|rx|unknowns
      'frequency':28|frequency|did you mean 28 GHz?
      """)
  void badInputNamesTheFieldAndTheCause(String change, String field, String words)
      throws IOException {
    JsonNode report = run(radar(change));
    assertThat(report.get("status").asText()).isEqualTo("rejected");
    assertThat(report.at("/errors/0/field").asText()).startsWith(field);
    assertThat(report.at("/errors/0/message").asText()).contains(words);
  }

  private static String radar(String changes) {
    return Scenes.changed(RADAR, changes).toString();
  }

  private JsonNode run(String scenario) throws IOException {
    Path file = Files.writeString(folder.resolve("scenario.json"), scenario);
    return Invocation.of("run", "--local", "--json", file.toString()).lines().get(0);
  }
}
