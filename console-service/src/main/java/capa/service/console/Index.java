package capa.service.console;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The newest record of each id, for a bounded number of ids. */
final class Index {
  private static final int RECENT_REQUESTS = 10_000;

  private final int capacity;
  private final Map<String, RecordSummary> byId = new HashMap<>();
  private final NavigableMap<RecordPosition, RecordSummary> byPosition = new TreeMap<>();

  /** Lets a caller have its own answer even if another has since taken the id. */
  private final Map<String, RecordSummary> byRequest = new LinkedHashMap<>();

  /** Requests sent from here and not yet answered, by id: an older report is not their answer. */
  private final Map<String, String> pending = new LinkedHashMap<>();

  Index(int capacity) {
    if (capacity < 1) {
      throw new IllegalArgumentException("CAPA_CONSOLE_INDEX_SIZE must be at least 1.");
    }
    this.capacity = capacity;
  }

  synchronized void add(RecordSummary summary) {
    String request = summary.request();
    if (request != null) {
      remember(byRequest, request, summary);
      pending.remove(summary.id(), request);
    }
    RecordSummary earlier = byId.get(summary.id());
    if (earlier == null || summary.position().follows(earlier.position())) {
      if (earlier != null) {
        byPosition.remove(earlier.position());
      }
      byId.put(summary.id(), summary);
      byPosition.put(summary.position(), summary);
      if (byId.size() > capacity) {
        byId.remove(byPosition.pollFirstEntry().getValue().id());
      }
    }
    notifyAll();
  }

  synchronized void expect(String id, String request) {
    if (!byRequest.containsKey(request)) {
      remember(pending, id, request);
    }
  }

  /**
   * Waits for the answer to a request, or for the id's newest record if no request is named.
   * Returns null if none comes in time.
   */
  synchronized @Nullable RecordSummary await(String id, @Nullable String request, Duration timeout)
      throws InterruptedException {
    long deadline = System.nanoTime() + timeout.toNanos();
    RecordSummary found = find(id, request);
    while (found == null && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      found = find(id, request);
    }
    return found;
  }

  /** One page of the listing, with the newest record first. */
  synchronized List<RecordSummary> page(
      @Nullable RecordPosition after, int limit, Predicate<RecordSummary> wanted) {
    return (after == null ? byPosition : byPosition.headMap(after, false))
        .descendingMap().values().stream().filter(wanted).limit(limit).toList();
  }

  synchronized int size() {
    return byId.size();
  }

  /** Whether a record older than this one could still be kept. */
  synchronized boolean hasRoomBefore(RecordPosition position) {
    return byId.size() < capacity || position.compareTo(byPosition.firstKey()) > 0;
  }

  /** Whether a request from here is waiting for this id's answer. */
  synchronized boolean isPending(String id) {
    return pending.containsKey(id);
  }

  /** Drops what the broker no longer keeps. */
  synchronized void forget(Predicate<RecordPosition> deleted) {
    byId.values().removeIf(summary -> deleted.test(summary.position()));
    byPosition.keySet().removeIf(deleted);
    byRequest.values().removeIf(summary -> deleted.test(summary.position()));
  }

  private @Nullable RecordSummary find(String id, @Nullable String request) {
    RecordSummary newest = byId.get(id);
    if (request == null) {
      return pending.containsKey(id) ? null : newest;
    }
    RecordSummary found = byRequest.getOrDefault(request, newest);
    return found != null && found.id().equals(id) && request.equals(found.request()) ? found : null;
  }

  private static <T> void remember(Map<String, T> recent, String key, T value) {
    recent.put(key, value);
    if (recent.size() > RECENT_REQUESTS) {
      recent.remove(recent.keySet().iterator().next());
    }
  }
}
