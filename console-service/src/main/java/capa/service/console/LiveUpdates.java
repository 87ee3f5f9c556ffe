package capa.service.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.events.Json;
import capa.events.TreeWriter;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Server-sent events. A listener that falls behind is cut off, rather than buffered for. */
final class LiveUpdates implements AutoCloseable {
  private static final int MAX_LISTENERS = 200;
  private static final int MAX_UNSENT_BYTES = 1 << 20;
  private static final int HEARTBEAT_MILLIS = 5000;

  private final Set<Subscriber> listeners = ConcurrentHashMap.newKeySet();
  private final Supplier<Optional<String>> brokerProblem;

  private record Subscriber(
      HttpServerResponse response, String kind, @Nullable String id, AtomicLong unsent) {
    void send(String event, byte[] json) {
      // A bare line break would end the event, and in JSON it can only be white space.
      Buffer text =
          Buffer.buffer(
              "event: "
                  + event
                  + "\ndata: "
                  + new String(json, UTF_8).replace('\n', ' ').replace('\r', ' ')
                  + "\n\n");
      int length = text.length();
      if (unsent.getAndAdd(length) > MAX_UNSENT_BYTES) {
        response.reset();
      } else if (!response.closed()) {
        response.write(text).onComplete(sent -> unsent.addAndGet(-length));
      }
    }
  }

  LiveUpdates(Supplier<Optional<String>> brokerProblem) {
    this.brokerProblem = brokerProblem;
  }

  void listen(RoutingContext context) {
    Query query = new Query(context, "kind", "id");
    Subscriber listener =
        new Subscriber(
            context.response(),
            query.choice("kind", "all", "report", "track"),
            query.text("id"),
            new AtomicLong());
    if (listeners.size() >= MAX_LISTENERS) {
      throw HttpProblem.busy("event streams");
    }
    context
        .response()
        .setChunked(true)
        .putHeader("Content-Type", "text/event-stream")
        .putHeader("X-Accel-Buffering", "no");
    listeners.add(listener);
    Runnable heartbeat =
        () ->
            listener.send(
                "status",
                Json.write(TreeWriter.object("problem", brokerProblem.get().orElse(null))));
    long timer = context.vertx().setPeriodic(HEARTBEAT_MILLIS, tick -> heartbeat.run());
    context.addEndHandler(
        end -> {
          context.vertx().cancelTimer(timer);
          listeners.remove(listener);
        });
    heartbeat.run();
  }

  void announce(String kind, String id, Supplier<byte[]> json) {
    for (Subscriber listener : listeners) {
      if ((listener.kind().equals("all") || listener.kind().equals(kind))
          && (listener.id() == null || id.equals(listener.id()))) {
        listener.send(kind, json.get());
      }
    }
  }

  @Override
  public void close() {
    listeners.forEach(listener -> listener.response().reset());
  }
}
