package capa.cli.track;

import capa.cli.OneScenario;
import capa.events.Purpose;
import capa.files.WholeFile;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.study.Simulator;
import capa.testbed.TruthFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads the two files of a simulated world. */
final class WorldFiles {
  private WorldFiles() {}

  static Scenario scenario(String file) {
    return OneScenario.read(file, Purpose.DESIGN).orThrow();
  }

  static Simulator read(Scenario scenario, Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new Simulator(scenario, TruthFile.read(in, scenario));
    } catch (IOException e) {
      throw new RejectedException(
          new Notice(
              "unreadable-file", "truth", "cannot read " + file + ": " + WholeFile.cause(e)));
    }
  }
}
