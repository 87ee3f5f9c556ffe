package capa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands on arrays whose elements have errors. */
class ElementErrorsTest {
  private static final Path EXAMPLE = Scenes.ROOT.resolve("examples/imperfect-panels.json");

  @TempDir private Path folder;

  @Test
  void theExampleShowsItsBudgetAndSavesItsCalibration() throws IOException {
    Invocation run = Invocation.of("run", "--local", "--out=" + folder, EXAMPLE.toString());
    assertThat(run.out())
        .contains("with self-calibration", "with perfect elements", "without calibration")
        .containsPattern("budget +[tr]x.phase")
        .doesNotContain("warning", "aimed at");
    Path table = folder.resolve("imperfect-panels.calibration.csv");
    List<String> lines = Files.readAllLines(table);
    JsonNode rx =
        Scenes.parse(Files.readString(folder.resolve("imperfect-panels.json")))
            .at("/estimation/calibration/rx");
    assertThat(lines).hasSize(1 + 256 + 256);
    assertThat(lines.get(256 + 8))
        .startsWith(
            "rx,7," + rx.at("/gain/7") + "," + rx.at("/phase/7") + "," + rx.at("/position/7/0"));

    Invocation.of("run", "--local", "--out=" + folder, changed("'estimation':{'search':'none'}"));
    assertThat(table).doesNotExist();
  }

  @Test
  void aSweptPhaseErrorPointsALineAsTheClosedFormSays() throws IOException {
    String far =
        link("'rx':{'line':{'count':64}},'known':['y','z'],'targets':[{'position':[0,0,100]}]");
    List<JsonNode> rows =
        Invocation.of(
                "sweep", far, "--vary=rx.errors.phase=0,2deg,4deg", "--json", "--out=" + folder)
            .lines();
    assertThat(rows).hasSize(3);
    assertThat(rows.get(0).get("uncorrected_m2")).isEqualTo(rows.get(0).get("trace_m2"));
    for (JsonNode row : rows.subList(1, 3)) {
      // This is the variance of the slope of a line fitted to phases π sin θ apart, at 100 m.
      double phase = Math.toRadians(row.get("rx.errors.phase").asDouble());
      double pointing = 1e4 * 12 * phase * phase / (Math.PI * Math.PI * 64 * (64 * 64 - 1));
      assertThat(row.get("budget_rx_phase_m2").asDouble())
          .isCloseTo(pointing, withinPercentage(0.1));
      assertThat(row.get("uncorrected_m2").asDouble() - row.get("ideal_m2").asDouble())
          .isCloseTo(pointing, withinPercentage(0.1));
    }
    assertThat(folder.resolve("sweep.svg")).isNotEmptyFile();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void monteCarloDrawsFreshErrorsAndMeetsTheBoundThatApplies(boolean calibrates)
      throws IOException {
    String scenario =
        link(
            "'rx':{'line':{'count':48},'errors':{'phase':4}},'known':['y'],'targets':[{'position':[-0.2,0,0.5]},{'position':[0.25,0,0.6]}],'estimation':{'selfCalibrate':"
                + calibrates
                + "}");
    JsonNode crb = Invocation.of("run", "--local", "--json", scenario).lines().get(0).get("crb");
    JsonNode row =
        Invocation.of(
                "montecarlo", scenario, "--snr=40", "--trials=150", "--json", "--out=" + folder)
            .lines()
            .get(0);
    assertThat(row.get("bound_m2").asDouble())
        .isCloseTo(
            crb.get(calibrates ? "trace" : "uncorrected").asDouble(), withinPercentage(1e-6));
    assertThat(row.get("mse_over_bound").asDouble()).isBetween(0.7, 1.35);
    assertThat(row.get("share_in_99_ellipsoid").asDouble()).isBetween(0.95, 1.0);
  }

  @Test
  void anExportedEchoIsLocatedWithTheErrorsOfItsScenario() throws IOException {
    String scenario =
        changed(
            "'rx':{'x':[-0.1,0.1],'y':[-0.02,0.02],'errors':{'phase':4}},'targets':[{'position':[0.1,0,0.5],'rcs':0.01}]");
    String echo = folder.resolve("echo.npz").toString();
    Invocation.of("export", "echo", scenario, "--out", echo);
    JsonNode report = Invocation.of("locate", "--json", scenario, echo).lines().get(0);
    assertThat(report.at("/estimation/calibration/rx/phase"))
        .as(report.get("errors").toString())
        .isNotEmpty();
  }

  @Test
  void aRecordingsScenarioMayStateErrorsAlone() throws IOException {
    String mimo =
        changed(
            "'tx':{'line':{'count':3,'spacing':'4 λ'}},'rx':{'line':{'count':8},'errors':{'phase':4}},'band':{'width':1e9,'count':16},'design':{'method':'orthogonal'},'targets':[{'position':[0.2,0,1],'rcs':0.01}]");
    String recording = folder.resolve("recording.npz").toString();
    Invocation.of("export", "echo", mimo, "--recording", "--out", recording);
    Path errors =
        Files.writeString(folder.resolve("errors.json"), "{\"rx\": {\"errors\": {\"phase\": 4}}}");
    JsonNode report =
        Invocation.of("locate", "--json", errors.toString(), recording).lines().get(0);
    assertThat(report.at("/estimation/calibration/rx/phase"))
        .as(report.get("errors").toString())
        .hasSize(8);
  }

  private String link(String changes) throws IOException {
    return changed("'link':'one-way','tx':null,'design':null,'noise':null,'snr':40," + changes);
  }

  private String changed(String changes) throws IOException {
    return Files.writeString(
            folder.resolve("scenario.json"), Scenes.changed(EXAMPLE, changes).toString())
        .toString();
  }
}
