package capa.cli;

import capa.events.Purpose;
import capa.events.ScenarioStream;
import capa.events.Submission;
import capa.files.WholeFile;
import capa.scenario.Notice;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads the file of a command that takes exactly one scenario. */
public final class OneScenario {
  private OneScenario() {}

  /** Takes {@code -} for standard input. */
  public static Submission read(String file, Purpose purpose) {
    try (ScenarioStream stream =
        file.equals("-")
            ? new ScenarioStream(System.in, "stdin", purpose)
            : new ScenarioStream(Files.newInputStream(Path.of(file)), file, purpose)) {
      Submission first = stream.next();
      return first.source() == null || !stream.hasNext()
          ? NamedFiles.resolve(first, file, purpose)
          : refused(
              first.id(),
              "too-many",
              file + " holds several scenarios, but this command takes one");
    } catch (IOException e) {
      return refused(file, "unreadable-file", "cannot read " + file + ": " + WholeFile.cause(e));
    } catch (UncheckedIOException e) {
      return refused(file, "unreadable-file", "cannot read " + e.getMessage());
    }
  }

  private static Submission refused(String id, String code, String message) {
    return new Submission(id, null, List.of(new Notice(code, "", message)), true);
  }
}
