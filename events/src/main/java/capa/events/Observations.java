package capa.events;

import capa.estimation.Echo;
import capa.estimation.Recording;
import capa.files.PhaseConvention;
import capa.files.TextDecoder;
import capa.scenario.Notice;
import capa.scenario.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The wire form of an {@link Observation} or a {@link RecordingObservation}, which other systems
 * write.
 */
public final class Observations {
  public static final int MAX_ECHO_BYTES = 16 << 20;

  /** Room for the largest echo in base64, with its scenario and design. */
  public static final int MAX_BYTES = 24 << 20;

  private static final int VISIBLE_BYTES = 1 << 16;

  /**
   * An observation of either kind, or the reasons why a message is not one, as in {@link
   * Submission}.
   */
  public record Parsed(
      String id,
      @Nullable Observation observation,
      List<Notice> errors,
      boolean malformed,
      @Nullable RecordingObservation recorded) {
    public Parsed(
        String id, @Nullable Observation observation, List<Notice> errors, boolean malformed) {
      this(id, observation, errors, malformed, null);
    }

    public Report rejection() {
      return Report.rejected(id, errors);
    }
  }

  private Observations() {}

  public static byte[] write(Observation observation) {
    return Json.write(
        TreeWriter.object(
            "version",
            Events.VERSION,
            "scenario",
            observation.scenario(),
            "design",
            DesignReport.ifAny(observation.design(), null),
            "echo",
            EchoFields.write(observation.echo(), observation.scenario().scene()),
            "phaseConvention",
            observation.echo().phaseStated() ? PhaseConvention.MINUS : null));
  }

  public static byte[] write(RecordingObservation observation) {
    return Json.write(
        TreeWriter.object(
            "version",
            Events.VERSION,
            "scenario",
            observation.scenario().toTree(),
            "recording",
            RecordingFields.write(observation.recording()),
            "phaseConvention",
            observation.recording().phaseStated() ? PhaseConvention.MINUS : null));
  }

  /** Reads a message. Bad input gives errors, and never an exception. */
  public static Parsed read(byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      return unreadable(
          bytes,
          "too-large",
          "the observation is larger than the limit of " + MAX_BYTES + " bytes");
    }
    try {
      return fromTree(Json.parse(bytes));
    } catch (MalformedException e) {
      return unreadable(bytes, "malformed", String.valueOf(e.getMessage()));
    }
  }

  /** Reads a tree that {@link Json} parsed. */
  public static Parsed fromTree(Object tree) {
    if (!(tree instanceof Map)) {
      return unreadable(
          Json.write(tree),
          "malformed",
          "an observation must be a JSON object with scenario and echo, or with recording");
    }
    Field root =
        Field.root(tree)
            .only("scenario", "echo", "recording", "design", "phaseConvention", "version");
    ScenarioFields.checkVersion(root);
    // The echoes of one scenario differ, so the generated id is taken from the whole message.
    String id = ScenarioReader.idOf(root.get("scenario").get("id"), tree);
    PhaseConvention phase = phaseConvention(root);
    Observation observation = root.get("recording").isPresent() ? null : withEcho(root, id, phase);
    RecordingObservation recorded =
        root.get("recording").isPresent() ? withRecording(root, id, phase) : null;
    return new Parsed(id, observation, List.copyOf(root.errors()), false, recorded);
  }

  /** The {@code phaseConvention} that a message states, if it states one. */
  public static @Nullable PhaseConvention phaseConvention(Field message) {
    return message
        .get("phaseConvention")
        .optional(field -> field.choice(PhaseConvention.values(), PhaseConvention.MINUS));
  }

  private static @Nullable Observation withEcho(
      Field root, String id, @Nullable PhaseConvention phase) {
    Scenario scenario = ScenarioFields.read(root.require("scenario"), Purpose.LOCATE).withId(id);
    DesignReport design =
        root.get("design").isPresent()
            ? TreeReader.read(root.get("design"), DesignReport.class)
            : null;
    Echo echo =
        EchoFields.read(
            root.require("echo", "is missing; give it, or recording"), scenario.scene());
    return echo == null
        ? null
        : new Observation(
            scenario,
            phase == null ? echo : phase.applyTo(echo),
            design == null ? null : design.toDesign());
  }

  private static @Nullable RecordingObservation withRecording(
      Field root, String id, @Nullable PhaseConvention phase) {
    root.get("echo").refuse("cannot be given together with recording, which holds its own echo");
    root.get("design")
        .refuse("has no place with a recording, whose channels each have one transmitter");
    RecordingScenario scenario = RecordingScenario.read(root.get("scenario")).withId(id);
    Recording recording = RecordingFields.read(root.get("recording"));
    return recording == null
        ? null
        : new RecordingObservation(scenario, phase == null ? recording : phase.applyTo(recording));
  }

  private static Parsed unreadable(byte[] bytes, String code, String message) {
    Submission seen =
        ScenarioReader.malformed(
            TextDecoder.decode(Arrays.copyOf(bytes, Math.min(bytes.length, VISIBLE_BYTES))),
            code,
            message);
    return new Parsed(seen.id(), null, seen.errors(), true);
  }
}
