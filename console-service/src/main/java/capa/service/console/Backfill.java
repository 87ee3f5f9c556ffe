package capa.service.console;

import static java.util.Objects.requireNonNull;

import capa.runtime.PollingThread;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;

/** Reads a topic's past into an index, newest first, until the index has no room for older. */
final class Backfill {
  private static final Logger LOG = Logger.getLogger(Backfill.class);

  /**
   * One step back reads this many records over all partitions, which is tens of megabytes of
   * reports.
   */
  private static final int STEP = 3000;

  /** A step reads at least this many from a partition, so that it is worth its fetch. */
  private static final int MIN_STEP = 50;

  /** What a request waits for the past, which is enough for all but a large topic. */
  private static final Duration TIMEOUT = Duration.ofSeconds(5);

  private final Broker broker;
  private final Index index;

  /** For each partition that has more to give, the first offset already read. */
  private final Map<TopicPartition, Long> reached;

  private final CountDownLatch complete = new CountDownLatch(1);
  private final PollingThread poller;

  /** Starts to read what lies before these offsets. */
  Backfill(Broker broker, Index index, Map<TopicPartition, Long> ends) {
    this.broker = broker;
    this.index = index;
    reached = new HashMap<>(ends);
    reached.values().removeIf(end -> end == 0);
    poller =
        new PollingThread(
            "history",
            this::read,
            failure ->
                LOG.warnf("Cannot read older records; trying again. %s", broker.explain(failure)));
  }

  boolean await() throws InterruptedException {
    return complete.await(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Once this returns, it adds nothing more. */
  void stop() {
    synchronized (index) {
      poller.stop();
    }
  }

  private void read(BooleanSupplier running) {
    if (!reached.isEmpty()) {
      try (KafkaConsumer<byte[], byte[]> reader = broker.consumer(Map.of("fetch.max.wait.ms", 1))) {
        while (!reached.isEmpty() && running.getAsBoolean()) {
          int step = Math.max(MIN_STEP, STEP / reached.size());
          reader
              .beginningOffsets(reached.keySet())
              .forEach((partition, start) -> stepBack(reader, partition, start, step, running));
        }
      }
    }
    complete.countDown();
  }

  private void stepBack(
      KafkaConsumer<byte[], byte[]> reader,
      TopicPartition partition,
      long start,
      int step,
      BooleanSupplier running) {
    long end = requireNonNull(reached.get(partition));
    long from = Math.max(start, end - step);
    Deque<RecordSummary> found = new ArrayDeque<>();
    RecordCache.scan(
        reader,
        partition,
        from,
        end,
        record -> Optional.ofNullable(RecordSummary.of(record)).ifPresent(found::push));
    synchronized (index) {
      if (running.getAsBoolean()) {
        found.forEach(index::add);
      }
    }
    if (from == start || (!found.isEmpty() && !index.hasRoomBefore(found.getLast().position()))) {
      reached.remove(partition);
    } else {
      reached.put(partition, from);
    }
  }
}
