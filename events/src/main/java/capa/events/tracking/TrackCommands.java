package capa.events.tracking;

import capa.events.Events;
import capa.events.Field;
import capa.events.Json;
import capa.events.MalformedException;
import capa.events.Quantity;
import capa.events.ScenarioReader;
import capa.events.Submission;
import capa.events.TreeReader;
import capa.events.TreeWriter;
import capa.scenario.Look;
import capa.scenario.Notice;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The wire form of a {@link TrackCommand}, which other systems write. */
public final class TrackCommands {
  private static final int MAX_NAME_LENGTH = 200;

  private enum Action {
    START,
    STOP,
    SKIP
  }

  private TrackCommands() {}

  public static byte[] write(TrackCommand command) {
    Map<String, Object> tree =
        TreeWriter.object(
            "version",
            Events.VERSION,
            "action",
            command.getClass().getSimpleName().toLowerCase(Locale.ROOT));
    ((Map<?, ?>) TreeWriter.write(command))
        .forEach((name, value) -> tree.put(name.toString(), value));
    // The default is left out, because the tracker of an earlier release would reject the field.
    tree.remove("overlap", false);
    return Json.write(tree);
  }

  /**
   * Reads a command, or throws a {@link MalformedException} if it does not even name its loop.
   *
   * @param defaultRun the run to use for a start that names none
   */
  public static TrackCommand read(byte[] bytes, String defaultRun) {
    if (bytes.length > ScenarioReader.MAX_BYTES) {
      throw new MalformedException(
          "the command is larger than the limit of " + ScenarioReader.MAX_BYTES + " bytes");
    }
    Field root = Field.root(Json.parse(bytes));
    if (!(root.value() instanceof Map)) {
      throw new MalformedException("a command must be a JSON object with an action");
    }
    if (root.get("version").wholeNumber(Events.VERSION) != Events.VERSION) {
      root.get("version").reject("unknown-version", "must be " + Events.VERSION);
    }
    Action action = root.require("action").choice(Action.values(), Action.START);
    String run = root.get("run").isPresent() ? name(root.get("run")) : defaultRun;
    if (action == Action.START && root.get("scenario").isPresent()) {
      return start(root, run);
    }
    if (action == Action.START) {
      root.require("scenario");
    }
    String id = action == Action.START ? root.get("id").text() : name(root.require("id"));
    Look look =
        action == Action.SKIP
            ? TreeReader.read(
                root.only("version", "action", "id", "look").require("look"), Look.class)
            : null;
    if (action == Action.STOP) {
      root.only("version", "action", "id", "run");
    }
    if (root.errors().isEmpty()) {
      return look != null
          ? new TrackCommand.Skip(id, look)
          : new TrackCommand.Stop(id, root.get("run").isPresent() ? run : null);
    }
    if (!isName(id)) {
      Notice first = root.errors().get(0);
      throw new MalformedException("not a command: " + first.field() + " " + first.message());
    }
    return new TrackCommand.Invalid(id, defaultRun, root.errors());
  }

  private static TrackCommand start(Field root, String run) {
    root.only("version", "action", "scenario", "run", "names", "time", "overlap");
    List<String> names =
        root.get("names").items("a list of names").stream().map(TrackCommands::name).toList();
    double time = root.get("time").number(Quantity.TIME, 0);
    boolean overlap = root.get("overlap").flag();
    Submission submission = ScenarioReader.fromTree(root.get("scenario").value());
    List<Notice> errors =
        Stream.concat(root.errors().stream(), submission.errors().stream()).toList();
    return errors.isEmpty()
        ? new TrackCommand.Start(submission.orThrow(), run, names, time, overlap)
        : new TrackCommand.Invalid(submission.id(), run, errors);
  }

  private static String name(Field field) {
    String text = field.text();
    if (field.isPresent() && !isName(text)) {
      field.reject("out-of-range", "must have 1 to " + MAX_NAME_LENGTH + " characters");
    }
    return isName(text) ? text : "";
  }

  /** Whether a loop, a run or a track may be called this. */
  public static boolean isName(String text) {
    return !text.isBlank() && text.length() <= MAX_NAME_LENGTH;
  }
}
