package capa.runtime;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * One membership of a consumer group, used by one thread. It commits only what is answered, tells
 * of records that retention removed unread, and keeps its {@link Vitals} informed. After any
 * exception it is closed, and a new one starts from the committed offsets.
 */
public final class Inbox implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(Inbox.class);
  private static final long COMMIT_NANOS = Duration.ofMillis(500).toNanos();
  private static final Duration FAREWELL = Duration.ofSeconds(1);

  private final SafeReader reader;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Vitals vitals;
  private final Commits commits = new Commits();
  private final Deque<Letter> losses = new ArrayDeque<>();
  private long committed = System.nanoTime();
  private boolean joined;

  /** A record, and the action to run once all that it causes is written. */
  public record Letter(ConsumerRecord<byte[], byte[]> record, Runnable acknowledge) {}

  /**
   * Joins the group of the vitals.
   *
   * @param assignor how the group shares partitions
   * @param onAssigned is given the partitions gained, before any of their records
   */
  public Inbox(
      LoopClients clients,
      Vitals vitals,
      Class<?> assignor,
      Duration sessionTimeout,
      Consumer<Collection<TopicPartition>> onAssigned) {
    this.vitals = vitals;
    reader =
        clients.reader(
            Map.of(
                "group.id",
                vitals.group(),
                "group.protocol",
                "classic",
                "partition.assignment.strategy",
                assignor.getName(),
                "session.timeout.ms",
                (int) sessionTimeout.toMillis(),
                "heartbeat.interval.ms",
                1000,
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "none"));
    consumer = reader.consumer();
    consumer.subscribe(vitals.topics(), new Membership(onAssigned));
  }

  /** The next record, or a stand-in for what cannot be had, if one comes in time. */
  public Optional<Letter> next(Duration patience) {
    if (!consumer.paused().isEmpty()) {
      consumer.resume(consumer.paused());
    }
    Optional<Letter> letter =
        losses.isEmpty() ? read(patience).map(this::take) : Optional.of(losses.remove());
    if (letter.isEmpty()) {
      Set<TopicPartition> held = joined ? consumer.assignment() : null;
      vitals.idled(
          partition ->
              (held == null || held.contains(partition)) && !commits.hasUnanswered(partition));
    }
    return letter;
  }

  /** Stays in the group, and commits, while there is no room for another record. */
  public void stayInGroup() {
    consumer.pause(consumer.assignment());
    // A partition gained within the poll is not paused yet.
    read(Duration.ZERO).ifPresent(record -> consumer.seek(partitionOf(record), record.offset()));
  }

  /** Returns once the group knows of every answer so far. */
  public void commit() {
    consumer.commitSync(commits.due(true));
  }

  @Override
  public void close() {
    reader.close();
  }

  private Optional<ConsumerRecord<byte[], byte[]>> read(Duration patience) {
    try {
      if (System.nanoTime() - committed > COMMIT_NANOS) {
        committed = System.nanoTime();
        commitInPassing();
      }
      Optional<ConsumerRecord<byte[], byte[]>> record = reader.next(patience);
      vitals.polled();
      return record;
    } catch (InvalidOffsetException e) {
      Map<TopicPartition, Long> wanted =
          e instanceof OffsetOutOfRangeException out ? out.offsetOutOfRangePartitions() : Map.of();
      consumer
          .beginningOffsets(e.partitions())
          .forEach((partition, start) -> restart(partition, wanted.get(partition), start));
      return Optional.empty();
    }
  }

  /** Goes to a partition's first record, from no offset or from one that it does not have. */
  private void restart(TopicPartition partition, @Nullable Long wanted, long start) {
    consumer.seek(partition, start);
    // Reports from before the first tracker were never its work.
    long from = wanted != null ? wanted : Topic.of(partition.topic()) == Topic.REPORTS ? start : 0;
    if (from < start) {
      String message =
          String.format(
              Locale.ROOT,
              "%d records of %s, from offset %d, were removed by the topic's retention before they were read.",
              start - from,
              partition,
              from);
      LOG.error(message);
      vitals.lost(start - from);
      losses.add(take(new Damage(Damage.LOST, message).at(partition, start - 1)));
    }
  }

  private Letter take(ConsumerRecord<byte[], byte[]> record) {
    return new Letter(record, commits.take(partitionOf(record), record.offset()));
  }

  private void commitInPassing() {
    for (TopicPartition partition : consumer.assignment()) {
      if (vitals.wasRecreated(partition)) {
        commits.forget(List.of(partition));
        consumer.seek(partition, 0);
      }
      try {
        commits.reach(partition, consumer.position(partition, Duration.ZERO));
      } catch (org.apache.kafka.common.errors.TimeoutException e) {
        LOG.debugf("The position on %s is not settled yet", partition);
      }
    }
    Map<TopicPartition, OffsetAndMetadata> due = commits.due(false);
    if (!due.isEmpty()) {
      consumer.commitAsync(
          due,
          (offsets, failure) -> {
            if (failure != null) {
              commits.resend();
            }
          });
    }
  }

  private static TopicPartition partitionOf(ConsumerRecord<?, ?> record) {
    return new TopicPartition(record.topic(), record.partition());
  }

  private final class Membership implements ConsumerRebalanceListener {
    private final Consumer<Collection<TopicPartition>> onAssigned;

    Membership(Consumer<Collection<TopicPartition>> onAssigned) {
      this.onAssigned = onAssigned;
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> gained) {
      joined = true;
      // The group's own offsets for a recreated topic went with the old one.
      gained.forEach(vitals::wasRecreated);
      onAssigned.accept(gained);
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      try {
        consumer.commitSync(commits.due(true), FAREWELL);
      } catch (KafkaException e) {
        LOG.debugf("The next owner repeats some answers: %s", e);
      }
      onPartitionsLost(partitions);
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
      joined = false;
      commits.forget(partitions);
      losses.removeIf(letter -> partitions.contains(partitionOf(letter.record())));
    }
  }
}
