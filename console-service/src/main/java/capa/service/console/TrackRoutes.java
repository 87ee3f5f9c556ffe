package capa.service.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.events.Json;
import capa.events.Purpose;
import capa.events.TreeWriter;
import capa.events.tracking.TrackCommand;
import capa.events.tracking.TrackCommands;
import capa.runtime.Topic;
import capa.scenario.Scenario;
import capa.study.Simulator;
import capa.testbed.TruthFile;
import capa.tracking.Loop;
import io.vertx.ext.web.RoutingContext;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;

/** Tracking loops, as the API shows them. */
record TrackRoutes(Broker broker, TopicListing tracks, Simulations simulations) {
  private static final int MAX_STEPS = 2000;
  private static final int MAX_BYTES = 16 << 20;

  /** How far back a partition, which loops share, is searched for one loop's steps. */
  private static final int SEARCHED_OFFSETS = 20_000;

  /**
   * A form with the true paths starts a simulated loop. A bare scenario starts one for real
   * hardware.
   */
  void start(RoutingContext context) throws IOException, InterruptedException {
    new Query(context);
    Form form = HttpBodies.isForm(context) ? new Form(context, "scenario", "truth") : null;
    Scenario scenario =
        form == null ? Submissions.read(context) : form.submission(Purpose.DESIGN).orThrow();
    Loop.check(scenario);
    if (form == null) {
      command(new TrackCommand.Start(scenario, UUID.randomUUID().toString(), List.of(), 0));
    } else {
      simulations.start(
          new Simulator(
              scenario, TruthFile.read(new ByteArrayInputStream(form.bytes("truth")), scenario)));
    }
    accepted(context, scenario.id());
  }

  void stop(RoutingContext context) throws InterruptedException {
    String id = new Query(context, "id").id();
    command(new TrackCommand.Stop(id, null));
    accepted(context, id);
  }

  private void command(TrackCommand command) throws InterruptedException {
    broker.publish(Topic.TRACK_COMMANDS, command.id(), TrackCommands.write(command));
  }

  private static void accepted(RoutingContext context, String id) {
    String location = Query.location("tracks", id);
    context.response().putHeader("Location", location);
    HttpBodies.send(context, 202, Json.write(TreeWriter.object("id", id, "location", location)));
  }

  void steps(RoutingContext context) throws InterruptedException {
    Query query = new Query(context, "id", "limit");
    int limit = query.integer("limit", 500, 1, MAX_STEPS);
    RecordSummary last = tracks.find(query);
    byte[] key = last.id().getBytes(UTF_8);
    Deque<byte[]> steps = new ArrayDeque<>();
    long[] bytes = {0};
    tracks
        .records()
        .scan(
            last.position(),
            SEARCHED_OFFSETS,
            record -> {
              if (Arrays.equals(record.key(), key)) {
                steps.add(record.value());
                bytes[0] += record.value().length;
                while (steps.size() > limit || bytes[0] > MAX_BYTES) {
                  bytes[0] -= steps.remove().length;
                }
              }
            });
    HttpBodies.send(
        context,
        200,
        steps.stream()
            .map(step -> new String(step, UTF_8))
            .collect(Collectors.joining(",", "{\"items\":[", "]}"))
            .getBytes(UTF_8));
  }
}
