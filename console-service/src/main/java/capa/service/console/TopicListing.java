package capa.service.console;

import capa.events.Json;
import capa.events.Names;
import capa.events.TreeWriter;
import capa.files.CsvLine;
import capa.runtime.Topic;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One topic as the API shows it: a list, and the newest record of each id. */
final class TopicListing implements AutoCloseable {
  private static final int MAX_PAGE = 1000;
  private static final int WAITING_AT_ONCE = 100;

  private final String name;
  private final Index index;
  private final Records records;
  private final Follower follower;
  private final Semaphore waiting = new Semaphore(WAITING_AT_ONCE);

  TopicListing(Broker broker, Topic topic, int capacity, BiConsumer<Summary, byte[]> news) {
    name = Names.of(topic);
    index = new Index(capacity);
    Records fetched = new Records(broker, topic);
    records = fetched;
    follower =
        new Follower(
            broker,
            topic,
            index,
            (summary, value) -> {
              if (summary.request() != null) {
                fetched.keep(summary, value);
              }
              news.accept(summary, value);
            });
  }

  Follower follower() {
    return follower;
  }

  Records records() {
    return records;
  }

  void list(RoutingContext context) throws InterruptedException {
    Query query = new Query(context, "limit", "after", "prefix", "except", "format");
    int limit = query.integer("limit", 50, 1, MAX_PAGE);
    String after = query.text("after");
    String prefix = Objects.requireNonNullElse(query.text("prefix"), "");
    String except = query.text("except");
    boolean csv = query.choice("format", "json", "csv").equals("csv");
    // The newest are read first, so the first pages are right even before all of the past is.
    follower.awaitHistory();
    List<Summary> found =
        index.page(
            after == null ? null : Place.ofCursor(after),
            limit + 1,
            summary ->
                summary.id().startsWith(prefix)
                    && (except == null || !summary.id().startsWith(except)));
    List<Summary> page = found.subList(0, Math.min(limit, found.size()));
    String next = null;
    if (found.size() > limit) {
      next =
          "/api/"
              + name
              + "?limit="
              + limit
              + "&after="
              + page.get(limit - 1).place().cursor()
              + (prefix.isEmpty() ? "" : "&prefix=" + Query.encode(prefix))
              + (except == null ? "" : "&except=" + Query.encode(except))
              + (csv ? "&format=csv" : "");
      context.response().putHeader("Link", "<" + next + ">; rel=\"next\"");
    }
    if (csv) {
      StringBuilder table = new StringBuilder("id,status,written,trace\n");
      page.forEach(
          row ->
              table.append(
                  CsvLine.of(Arrays.asList(row.id(), row.status(), row.written(), row.trace()))));
      Download.name(context.response(), name, "csv").end(table.toString());
    } else {
      Bodies.send(
          context,
          200,
          Json.write(
              TreeWriter.object(
                  "total",
                  index.size(),
                  "items",
                  page.stream().map(row -> row.toTree(name)).toList(),
                  "next",
                  next)));
    }
  }

  void get(RoutingContext context) throws InterruptedException {
    Bodies.send(context, 200, records.at(find(new Query(context, "id", "request", "wait"))));
  }

  Summary find(Query query) throws InterruptedException {
    Summary found = await(query.id(), query.text("request"), query.patience());
    if (found == null && !index.isPending(query.id())) {
      boolean complete = follower.awaitHistory();
      found = await(query.id(), query.text("request"), Duration.ZERO);
      if (found == null && !complete) {
        throw Refusal.unavailable("The console is still reading the older " + name + ".");
      }
    }
    if (found == null) {
      throw new Refusal(
          404,
          "not-found",
          "id",
          "is not among the " + name + ", or not yet; ?wait=30 waits for it");
    }
    return found;
  }

  /** Answers the request that published some work: with its result, if that comes in time. */
  void answer(RoutingContext context, String id, String request, Duration patience)
      throws InterruptedException {
    index.expect(id, request);
    String location = Query.location(name, id);
    context.response().putHeader("Location", location).putHeader("Capa-Request", request);
    // The work is published, so a lack of room to wait is no reason to refuse.
    Summary found =
        patience.isZero() || waiting.availablePermits() == 0 || !follower.isStarted()
            ? null
            : await(id, request, patience);
    if (found == null) {
      Bodies.send(
          context,
          202,
          Json.write(TreeWriter.object("id", id, "location", location, "request", request)));
    } else {
      Bodies.send(context, 200, records.at(found));
    }
  }

  /** Makes sure that the result of published work is kept, though its id is used again. */
  void expect(String id, String request) {
    index.expect(id, request);
  }

  /** That result, or null if it does not come in time. */
  byte @Nullable [] result(String id, String request, Duration patience)
      throws InterruptedException {
    Summary found = index.await(id, request, patience);
    return found == null ? null : records.at(found);
  }

  @Override
  public void close() {
    follower.close();
    records.close();
  }

  private @Nullable Summary await(String id, @Nullable String request, Duration patience)
      throws InterruptedException {
    follower.awaitStart();
    Summary found = index.await(id, request, Duration.ZERO);
    if (found != null || patience.isZero()) {
      return found;
    }
    if (!waiting.tryAcquire()) {
      throw Refusal.busy("waiting requests");
    }
    try {
      return index.await(id, request, patience);
    } finally {
      waiting.release();
    }
  }
}
