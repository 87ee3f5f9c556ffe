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
 * Puts a file's samples where a scenario names the file as its {@code design.current}. This is for
 * the user's own process: a service must never open a file that a message names.
 */
public final class CurrentFile {
  private static final String FIELD = "design.current";

  private CurrentFile() {}

  /**
   * The submission itself if it names no such file.
   *
   * @param scenarioFile beside which the named file lies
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
    // A scenario has no place for doubts about how its file was read, so none is let through.
    if (!file.warnings().isEmpty()) {
      throw new RejectedException(file.warnings());
    }
    return new GivenCurrent(file.echo().grid(), file.echo().samples());
  }

  /** The file's reader speaks of echoes, and of the options with which they are located. */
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
