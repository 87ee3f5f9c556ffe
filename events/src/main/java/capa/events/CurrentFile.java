package capa.events;

import capa.files.EchoFile;
import capa.scenario.GivenCurrent;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Scene;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Replaces a file's name in a scenario's {@code design.current} by the samples in that file. This
 * is only for the user's own process, since a service must never open a file that a message names.
 */
public final class CurrentFile {
  private static final String FIELD = "design.current";

  private CurrentFile() {}

  /**
   * Resolves the file, or returns the submission unchanged if it names none.
   *
   * @param scenarioFile the file beside which the named file lies
   */
  public static Submission resolve(Submission submission, String scenarioFile, Purpose purpose) {
    if (!(submission.source() instanceof Map<?, ?> source
        && source.get("design") instanceof Map<?, ?> design
        && design.get("current") instanceof String name)) {
      return submission;
    }
    Map<Object, Object> options = new LinkedHashMap<>(design);
    options.remove("current");
    Map<Object, Object> tree = new LinkedHashMap<>(source);
    tree.put("design", options);
    Submission without = ScenarioReader.fromTree(tree, purpose);
    Scenario scenario = without.scenario();
    List<Notice> faults = new ArrayList<>();
    if (scenario == null || scenario.scene().isOneWay()) {
      faults.addAll((scenario == null ? without : submission).errors());
    } else {
      try {
        GivenCurrent current = read(Path.of(scenarioFile).resolveSibling(name), scenario.scene());
        options.put("current", EchoFields.write(current, scenario.scene()));
        return ScenarioReader.fromTree(tree, purpose);
      } catch (RejectedException e) {
        e.errors().forEach(error -> faults.add(ofCurrent(error)));
      } catch (InvalidPathException e) {
        faults.add(new Notice("unreadable-file", FIELD, "is no file's name: " + e.getReason()));
      }
    }
    return new Submission(submission.id(), null, List.copyOf(faults), false, source);
  }

  private static GivenCurrent read(Path path, Scene scene) {
    EchoFile file =
        EchoFile.readCurrent(path, scene.tx(), scene.frequencies(), Limits.snapshots(scene));
    if (!file.covered().equals(scene.tx())) {
      throw new RejectedException(
          new Notice(
              "wrong-shape",
              FIELD,
              "has x and y that are not the centres of equal cells that cover tx"));
    }
    // A scenario has no place for warnings about how its file was read, so they become errors.
    if (!file.warnings().isEmpty()) {
      throw new RejectedException(file.warnings());
    }
    return new GivenCurrent(file.echo().grid(), file.echo().samples());
  }

  /**
   * Rewords an error of the file's reader, which speaks of echoes and of the options for locating
   * them.
   */
  private static Notice ofCurrent(Notice error) {
    String cause =
        error
            .message()
            .replaceAll("; [^;]*--(axes|grid|variable)[^;]*", "")
            .replaceAll("\\ban echo\\b", "a current")
            .replaceAll("\\b(the|this) echo\\b", "the current");
    boolean unopened = error.code().equals("unreadable-file");
    return new Notice(
        error.code(), FIELD, unopened ? cause : cause + "; lay it out as export current writes it");
  }
}
