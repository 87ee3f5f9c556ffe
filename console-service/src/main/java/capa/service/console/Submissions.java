package capa.service.console;

import capa.Capa;
import capa.events.Json;
import capa.events.Observation;
import capa.events.Observations;
import capa.events.Purpose;
import capa.events.ScenarioReader;
import capa.events.ScenarioWriter;
import capa.events.Submission;
import capa.events.TreeWriter;
import capa.files.EchoFile;
import capa.runtime.Topic;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import io.vertx.ext.web.FileUpload;
import io.vertx.ext.web.RoutingContext;
import java.nio.file.Path;
import java.time.Duration;

/** Checks scenarios and echoes, and publishes them for the other services. */
record Submissions(Broker broker, TopicListing reports) {
  void scenario(RoutingContext context) throws InterruptedException {
    Duration patience = new Query(context, "wait").patience();
    Scenario scenario = checked(context);
    String request = broker.publish(Topic.SCENARIOS, scenario.id(), ScenarioWriter.write(scenario));
    reports.answer(context, scenario.id(), request, patience);
  }

  /** Gives a scenario back as it is understood, with nothing published. */
  void check(RoutingContext context) {
    new Query(context);
    Scenario scenario = read(context);
    Bodies.send(
        context,
        200,
        Json.write(
            TreeWriter.object("scenario", scenario, "warnings", Capa.plan(scenario).warnings())));
  }

  void observation(RoutingContext context) throws InterruptedException {
    Duration patience = new Query(context, "wait").patience();
    String id;
    byte[] message;
    if (Bodies.isForm(context)) {
      Observation observation = uploaded(context);
      id = observation.id();
      message = Observations.write(observation);
    } else {
      message = Bodies.of(context);
      Observations.Parsed parsed = Observations.read(message);
      if (!parsed.errors().isEmpty()) {
        throw new Refusal(parsed.malformed() ? 400 : 422, parsed.errors());
      }
      id = parsed.id();
    }
    reports.answer(context, id, broker.publish(Topic.OBSERVATIONS, id, message), patience);
  }

  private static Scenario checked(RoutingContext context) {
    Scenario scenario = read(context);
    Capa.plan(scenario);
    return scenario;
  }

  static Scenario read(RoutingContext context) {
    Submission submission = ScenarioReader.read(Bodies.of(context));
    if (submission.malformed()) {
      throw new Refusal(400, submission.errors());
    }
    return submission.orThrow();
  }

  private static Observation uploaded(RoutingContext context) {
    Form form = new Form(context, "scenario", "echo", "variable", "grid");
    Scenario scenario = form.scenario(Purpose.LOCATE);
    FileUpload upload = form.file("echo");
    Path stored = Path.of(upload.uploadedFileName());
    EchoFile file;
    try {
      file =
          EchoFile.read(
              stored, scenario.scene().rx(), form.text("variable"), Query.grid(form.text("grid")));
    } catch (RejectedException e) {
      // The reader names the stored copy and the command's options.
      Notice cause = e.errors().get(0);
      String message =
          cause
              .message()
              .replace("--variable", "the variable field")
              .replace("--grid", "the grid field");
      throw new Refusal(
          422,
          cause.code(),
          cause.field(),
          message.replace(stored.getFileName().toString(), upload.fileName()));
    }
    int most = Observations.MAX_ECHO_BYTES / (2 * Double.BYTES);
    if (file.echo().samples().re().length > most) {
      throw new Refusal(
          413,
          "too-large",
          "echo",
          "has more than " + most + " samples; capa locate takes larger files");
    }
    Download.warn(context.response(), file.warnings());
    return new Observation(scenario, file.echo(), null);
  }
}
