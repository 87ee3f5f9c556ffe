package capa.cli;

import capa.events.CurrentFile;
import capa.events.Purpose;
import capa.events.ScenarioReader;
import capa.events.Submission;
import capa.files.PointsFile;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Puts a file's positions where a scenario names the file as an array's {@code elements}, and a
 * file's samples for {@code design.current}. Only the command does so: a service must never open a
 * file that a message names.
 */
final class NamedFiles {
  private NamedFiles() {}

  /**
   * @param scenarioFile beside which the named files lie; {@code -} for the working directory
   */
  static Submission resolve(Submission submission, String scenarioFile, Purpose purpose) {
    if (submission.scenario() != null || !(submission.source() instanceof Map<?, ?> source)) {
      return submission;
    }
    Map<Object, Object> tree = new LinkedHashMap<>(source);
    List<Notice> faults = new ArrayList<>();
    boolean named = false;
    for (String end : List.of("tx", "rx")) {
      if (source.get(end) instanceof Map<?, ?> array
          && array.get("elements") instanceof String name) {
        named = true;
        Map<Object, Object> listed = new LinkedHashMap<>(array);
        listed.put("elements", positions(scenarioFile, name, end + ".elements", faults));
        tree.put(end, listed);
      }
    }
    if (!faults.isEmpty()) {
      return new Submission(submission.id(), null, faults, false, source);
    }
    return CurrentFile.resolve(
        named ? ScenarioReader.fromTree(tree, purpose) : submission, scenarioFile, purpose);
  }

  private static List<?> positions(
      String scenarioFile, String name, String field, List<Notice> faults) {
    try {
      return PointsFile.read(Path.of(scenarioFile).resolveSibling(name)).stream()
          .map(point -> List.of(point.x(), point.y(), point.z()))
          .toList();
    } catch (RejectedException e) {
      e.errors().forEach(error -> faults.add(new Notice(error.code(), field, error.message())));
    } catch (InvalidPathException e) {
      faults.add(new Notice("unreadable-file", field, "is no file's name: " + e.getReason()));
    }
    return List.of();
  }
}
