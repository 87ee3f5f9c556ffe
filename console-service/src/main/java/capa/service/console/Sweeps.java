package capa.service.console;

import capa.events.Events;
import capa.events.Json;
import capa.events.Report;
import capa.events.ScenarioWriter;
import capa.events.sweep.ParameterGrid;
import capa.events.sweep.SweepMessages;
import capa.runtime.DaemonThreads;
import capa.runtime.Lookahead;
import capa.runtime.Topic;
import capa.scenario.Scenario;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;

/** Publishes a sweep's points a few at a time, and sends each row while the client listens. */
final class Sweeps {
  private static final int MAX_RUNNING = 4;

  /** This many open points keep the services busy, and still let an abandoned sweep end soon. */
  private static final int WINDOW = 16;

  /** How often a sweep that waits for a point sends a blank line, for proxies and time-outs. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(5);

  private final Broker broker;
  private final TopicListing reports;
  private final Semaphore room = new Semaphore(MAX_RUNNING);

  Sweeps(Broker broker, TopicListing reports) {
    this.broker = broker;
    this.reports = reports;
  }

  void start(RoutingContext context) throws InterruptedException {
    new Query(context);
    ParameterGrid sweep = SweepMessages.read(Json.parse(HttpBodies.of(context)));
    reports.follower().awaitStart();
    if (!room.tryAcquire()) {
      throw HttpProblem.busy("sweeps");
    }
    new DaemonThreads("sweep").newThread(() -> stream(sweep, context)).start();
  }

  private void stream(ParameterGrid sweep, RoutingContext context) {
    HttpServerResponse response = context.response();
    try {
      response.putHeader("Content-Type", "application/x-ndjson").setChunked(true);
      OutputStream out = new Download(response);
      line(out, Json.write(SweepMessages.heading(sweep)));
      Lookahead.run(
          sweep.size(),
          sweep::submission,
          WINDOW,
          scenario -> publish(scenario, out),
          (report, point) -> line(out, Json.write(sweep.row(point, report))));
      response.end();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      context.fail(new CancellationException("The console is stopping."));
    } catch (RuntimeException e) {
      context.fail(e);
    } finally {
      room.release();
    }
  }

  private Lookahead.Begun publish(Scenario scenario, OutputStream out) throws InterruptedException {
    String request = broker.publish(Topic.SCENARIOS, scenario.id(), ScenarioWriter.write(scenario));
    reports.expect(scenario.id(), request);
    return () -> {
      while (true) {
        byte[] report = reports.result(scenario.id(), request, HEARTBEAT);
        if (report != null) {
          return Events.decode(report, Report.class);
        }
        line(out, new byte[0]);
      }
    };
  }

  private static void line(OutputStream out, byte[] json) {
    byte[] line = Arrays.copyOf(json, json.length + 1);
    line[json.length] = '\n';
    try {
      out.write(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
