package capa.service.console;

import capa.Capa;
import capa.events.Json;
import capa.events.Observation;
import capa.events.Observations;
import capa.events.ObservedFile;
import capa.events.Purpose;
import capa.events.RecordingObservation;
import capa.events.ScenarioReader;
import capa.events.ScenarioWriter;
import capa.events.Submission;
import capa.events.TreeWriter;
import capa.files.PhaseConvention;
import capa.files.ReadOptions;
import capa.matrix.ComplexMatrix;
import capa.runtime.Topic;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import io.vertx.ext.web.FileUpload;
import io.vertx.ext.web.RoutingContext;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks scenarios and echoes, and publishes them for the other services. */
record Submissions(Broker broker, TopicListing reports) {
  void scenario(RoutingContext context) throws InterruptedException {
    Duration timeout = new Query(context, "wait").timeout();
    Scenario scenario = checked(context);
    String request = broker.publish(Topic.SCENARIOS, scenario.id(), ScenarioWriter.write(scenario));
    reports.answer(context, scenario.id(), request, timeout);
  }

  /** Gives a scenario back as it is understood, with nothing published. */
  void check(RoutingContext context) {
    new Query(context);
    Scenario scenario = read(context);
    HttpBodies.send(
        context,
        200,
        Json.write(
            TreeWriter.object("scenario", scenario, "warnings", Capa.plan(scenario).warnings())));
  }

  void observation(RoutingContext context) throws InterruptedException {
    Duration timeout = new Query(context, "wait").timeout();
    String id;
    byte[] message;
    if (HttpBodies.isForm(context)) {
      Observations.Parsed parsed = uploaded(context);
      id = parsed.id();
      message = message(parsed);
    } else {
      message = HttpBodies.of(context);
      Observations.Parsed parsed = Observations.read(message);
      if (!parsed.errors().isEmpty()) {
        throw new HttpProblem(parsed.malformed() ? 400 : 422, parsed.errors());
      }
      id = parsed.id();
    }
    reports.answer(context, id, broker.publish(Topic.OBSERVATIONS, id, message), timeout);
  }

  private static Scenario checked(RoutingContext context) {
    Scenario scenario = read(context);
    Capa.plan(scenario);
    return scenario;
  }

  static Scenario read(RoutingContext context) {
    Submission submission = ScenarioReader.read(HttpBodies.of(context));
    if (submission.malformed()) {
      throw new HttpProblem(400, submission.errors());
    }
    return submission.orThrow();
  }

  static Observations.Parsed uploaded(RoutingContext context) {
    Form form =
        new Form(context, "scenario", "echo", "variable", "grid", "axes", "phaseConvention");
    Submission scenario = form.has("scenario") ? form.submission(Purpose.LOCATE) : null;
    FileUpload upload = form.file("echo");
    Path stored = Path.of(upload.uploadedFileName());
    ObservedFile file;
    try {
      file = ObservedFile.read(scenario, stored, options(form));
    } catch (RejectedException e) {
      throw new HttpProblem(422, inFormTerms(e.errors(), upload));
    }
    Download.warn(context.response(), inFormTerms(file.warnings(), upload));
    return file.parsed();
  }

  private static byte[] message(Observations.Parsed parsed) {
    RecordingObservation recorded = parsed.recorded();
    Observation observation = parsed.observation();
    ComplexMatrix samples =
        recorded != null
            ? recorded.recording().echo()
            : Objects.requireNonNull(observation).echo().samples();
    int most = Observations.MAX_ECHO_BYTES / (2 * Double.BYTES);
    if (samples.re().length > most) {
      throw tooLarge(most + " samples");
    }
    byte[] message =
        observation != null
            ? Observations.write(observation)
            : Observations.write(Objects.requireNonNull(recorded));
    if (message.length > Observations.MAX_BYTES) {
      throw tooLarge(Observations.MAX_BYTES + " bytes as a message");
    }
    return message;
  }

  private static ReadOptions options(Form form) {
    String axes = form.text("axes");
    return new ReadOptions(
        form.text("variable"),
        Query.grid(form.text("grid")),
        axes == null ? List.of() : Stream.of(axes.split(",", -1)).map(String::strip).toList(),
        phase(form.text("phaseConvention")));
  }

  private static @Nullable PhaseConvention phase(@Nullable String stated) {
    if (stated == null) {
      return null;
    }
    return switch (stated.strip()) {
      case "minus" -> PhaseConvention.MINUS;
      case "plus" -> PhaseConvention.PLUS;
      default ->
          throw new HttpProblem(400, "unknown-value", "phaseConvention", "must be minus or plus");
    };
  }

  /** The readers name the stored copy and the command's options. */
  private static List<Notice> inFormTerms(List<Notice> notices, FileUpload upload) {
    String stored = Path.of(upload.uploadedFileName()).getFileName().toString();
    return notices.stream()
        .map(
            notice ->
                new Notice(
                    notice.code(),
                    notice.field(),
                    notice
                        .message()
                        .replaceAll("--(variable|grid|axes)", "the $1 field")
                        .replace("--phase-convention", "the phaseConvention field")
                        .replace(stored, upload.fileName())))
        .toList();
  }

  private static HttpProblem tooLarge(String limit) {
    return new HttpProblem(
        413, "too-large", "echo", "has more than " + limit + "; capa locate takes larger files");
  }
}
