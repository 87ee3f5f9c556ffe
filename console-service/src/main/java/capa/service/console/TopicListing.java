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
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One topic as the API shows it: a list, and the newest record of each id. */
final class TopicListing implements AutoCloseable {
  private static final int MAX_PAGE = 1000;
  private static final int MAX_WAITING = 100;

  private final String name;
  private final Index index;
  private final RecordCache records;
  private final TopicFollower follower;
  private final Semaphore waiting = new Semaphore(MAX_WAITING);

  TopicListing(Broker broker, Topic topic, int capacity, BiConsumer<RecordSummary, byte[]> news) {
    name = Names.of(topic);
    index = new Index(capacity);
    RecordCache fetched = new RecordCache(broker, topic);
    records = fetched;
    follower =
        new TopicFollower(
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

  TopicFollower follower() {
    return follower;
  }

  RecordCache records() {
    return records;
  }

  List<RecordSummary> matching(Predicate<RecordSummary> wanted) {
    return index.page(null, Integer.MAX_VALUE, wanted);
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
    List<RecordSummary> found =
        index.page(
            after == null ? null : RecordPosition.ofCursor(after),
            limit + 1,
            summary ->
                summary.id().startsWith(prefix)
                    && (except == null || !summary.id().startsWith(except)));
    List<RecordSummary> page = found.subList(0, Math.min(limit, found.size()));
    String next = null;
    if (found.size() > limit) {
      next =
          "/api/"
              + name
              + "?limit="
              + limit
              + "&after="
              + page.get(limit - 1).position().cursor()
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
      HttpBodies.send(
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
    HttpBodies.send(context, 200, records.at(find(new Query(context, "id", "request", "wait"))));
  }

  RecordSummary find(Query query) throws InterruptedException {
    RecordSummary found = await(query.id(), query.text("request"), query.timeout());
    if (found == null && !index.isPending(query.id())) {
      boolean complete = follower.awaitHistory();
      found = await(query.id(), query.text("request"), Duration.ZERO);
      if (found == null && !complete) {
        throw HttpProblem.unavailable("The console is still reading the older " + name + ".");
      }
    }
    if (found == null) {
      throw new HttpProblem(
          404,
          "not-found",
          "id",
          "is not among the " + name + ", or not yet; ?wait=30 waits for it");
    }
    return found;
  }

  /** Answers the request that published some work: with its result, if that comes in time. */
  void answer(RoutingContext context, String id, String request, Duration timeout)
      throws InterruptedException {
    index.expect(id, request);
    String location = Query.location(name, id);
    context.response().putHeader("Location", location).putHeader("Capa-Request", request);
    // The work is published, so a lack of room to wait is no reason to refuse.
    RecordSummary found =
        timeout.isZero() || waiting.availablePermits() == 0 || !follower.isStarted()
            ? null
            : await(id, request, timeout);
    if (found == null) {
      HttpBodies.send(
          context,
          202,
          Json.write(TreeWriter.object("id", id, "location", location, "request", request)));
    } else {
      HttpBodies.send(context, 200, records.at(found));
    }
  }

  /** Makes sure that the result of published work is kept, though its id is used again. */
  void expect(String id, String request) {
    index.expect(id, request);
  }

  /** That result, or null if it does not come in time. */
  byte @Nullable [] result(String id, String request, Duration timeout)
      throws InterruptedException {
    RecordSummary found = index.await(id, request, timeout);
    return found == null ? null : records.at(found);
  }

  @Override
  public void close() {
    follower.close();
    records.close();
  }

  private @Nullable RecordSummary await(String id, @Nullable String request, Duration timeout)
      throws InterruptedException {
    follower.awaitStart();
    RecordSummary found = index.await(id, request, Duration.ZERO);
    if (found != null || timeout.isZero()) {
      return found;
    }
    if (!waiting.tryAcquire()) {
      throw HttpProblem.busy("waiting requests");
    }
    try {
      return index.await(id, request, timeout);
    } finally {
      waiting.release();
    }
  }
}
