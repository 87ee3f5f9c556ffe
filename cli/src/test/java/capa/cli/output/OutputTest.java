package capa.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import capa.cli.Invocation;
import capa.cli.Scenes;
import capa.events.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputTest {
  @TempDir Path folder;

  @Test
  void tableGivesTheBoundItsLowerBoundAndTheEstimates() {
    assertThat(Invocation.of("run", "--local", Scenes.EXAMPLE.toString()).out())
        .contains(
            "two-targets: ok",
            "1.23037e-16 m²",
            "11.1 nm",
            "the lower bound of",
            "m² for the phase basis",
            "2 targets found",
            "10+10j");
  }

  @Test
  void idsStayInsideTheFolderAndNeverCollide() {
    ReportFolder reports = new ReportFolder(folder);
    List<String> ids =
        List.of(
            "a",
            "a",
            "A",
            "a~2",
            "../a",
            "..\\a",
            "a\nb",
            "-rf",
            "NUL",
            "größe",
            "x".repeat(200),
            "x".repeat(199),
            "Aa/",
            "BB/");
    ids.forEach(id -> reports.write(Report.rejected(id, List.of())));
    assertThat(
            Arrays.stream(folder.toFile().list())
                .map(name -> name.toLowerCase(Locale.ROOT))
                .toList())
        .hasSameSizeAs(ids)
        .doesNotHaveDuplicates()
        .contains("a.json")
        .allMatch(name -> name.matches("\\w[\\w.~-]{0,100}"));
  }

  @Test
  void plotsAreWrittenAndStaleOnesRemoved() throws IOException {
    Path scenario = folder.resolve("in.json");
    Path out = folder.resolve("out");
    String plane = "{'x':[-1,1],'y':0,'z':[2,4],'points':5}";
    Files.writeString(
        scenario,
        Scenes.example(
            "s",
            "'frequency':3e9,'design':{'snapshots':2,'beamPattern':"
                + plane
                + "},'estimation':{'map':"
                + plane
                + "}"));
    Invocation.of("run", "--local", "--out", out.toString(), scenario.toString());
    assertThat(out.toFile().list())
        .hasSize(9)
        .contains(
            "s.json",
            "s.spectra.png",
            "s.convergence.svg",
            "s.beam-pattern.png",
            "s.likelihood-map.svg");
    Files.writeString(scenario, Scenes.example("s", "'power':0"));
    Invocation.of("run", "--local", "--out", out.toString(), scenario.toString());
    assertThat(out.toFile().list()).containsExactly("s.json");
  }

  @Test
  void numbersAndTextAreFitForATerminal() {
    assertThat(
            List.of(
                Display.measure(9.996e-7, "m"),
                Display.measure(0.0472, "m"),
                Display.measure(1234, "s"),
                Display.digits(1.2303e-16, 3)))
        .containsExactly("1.00 µm", "47.2 mm", "1230 s", "1.23e-16");
    assertThat(Display.text("a\033[2J\n")).doesNotContain("\033", "\n").contains("001b[2J");
  }
}
