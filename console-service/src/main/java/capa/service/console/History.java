package capa.service.console;

import static java.util.Objects.requireNonNull;

import capa.runtime.Listener;
import capa.runtime.SafeReader;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;

/** Reads a topic's past into an index, newest first, until the index has no room for older. */
final class History {
  private static final Logger LOG = Logger.getLogger(History.class);

  /** Records in one step back, over all partitions: tens of megabytes of reports. */
  private static final int STEP = 3000;

  /** So that a step is worth its fetch, however many partitions share it. */
  private static final int MIN_STEP = 50;

  /** What a request waits for the past, which is enough for all but a large topic. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final Broker broker;
  private final Index index;

  /** For each partition that has more to give, the first offset already read. */
  private final Map<TopicPartition, Long> reached;

  private final CountDownLatch complete = new CountDownLatch(1);
  private final Listener listener;

  /** Starts to read what lies before these offsets. */
  History(Broker broker, Index index, Map<TopicPartition, Long> ends) {
    this.broker = broker;
    this.index = index;
    reached = new HashMap<>(ends);
    reached.values().removeIf(end -> end == 0);
    listener =
        new Listener(
            "history",
            this::read,
            failure ->
                LOG.warnf("Cannot read older records; trying again. %s", broker.explain(failure)));
  }

  boolean await() throws InterruptedException {
    return complete.await(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Once this returns, it adds nothing more. */
  void stop() {
    synchronized (index) {
      listener.stop();
    }
  }

  private void read(BooleanSupplier wanted) {
    if (!reached.isEmpty()) {
      try (SafeReader reader = broker.reader(Map.of("fetch.max.wait.ms", 1))) {
        while (!reached.isEmpty() && wanted.getAsBoolean()) {
          int step = Math.max(MIN_STEP, STEP / reached.size());
          reader
              .consumer()
              .beginningOffsets(reached.keySet())
              .forEach((partition, start) -> stepBack(reader, partition, start, step, wanted));
        }
      }
    }
    complete.countDown();
  }

  private void stepBack(
      SafeReader reader, TopicPartition partition, long start, int step, BooleanSupplier wanted) {
    long end = requireNonNull(reached.get(partition));
    long from = Math.max(start, end - step);
    Deque<Summary> found = new ArrayDeque<>();
    Records.scan(
        reader,
        partition,
        from,
        end,
        record -> Optional.ofNullable(Summary.of(record)).ifPresent(found::push));
    synchronized (index) {
      if (wanted.getAsBoolean()) {
        found.forEach(index::add);
      }
    }
    if (from == start || (!found.isEmpty() && !index.hasRoomBefore(found.getLast().place()))) {
      reached.remove(partition);
    } else {
      reached.put(partition, from);
    }
  }
}
