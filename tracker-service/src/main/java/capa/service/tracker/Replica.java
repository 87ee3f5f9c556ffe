package capa.service.tracker;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.events.Events;
import capa.events.Report;
import capa.events.tracking.LoopState;
import capa.events.tracking.TrackCommand;
import capa.events.tracking.TrackCommands;
import capa.runtime.DeadLetter;
import capa.runtime.Envelope;
import capa.runtime.HeaderNames;
import capa.runtime.LoopClients;
import capa.runtime.Topic;
import capa.tracking.Loop;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.RangeAssignor;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * One membership of the trackers' group. It owns the same partitions of the reports and of the
 * commands, and so the loops whose ids fall there. After any fault it is thrown away, and the next
 * starts from what Kafka holds.
 */
final class Replica implements ConsumerRebalanceListener {
  static final String NAME = "tracker";

  private static final Logger LOG = Logger.getLogger(Replica.class);
  private static final String MADE_UP_RUN = "capa-run";
  private static final long COMMIT_NANOS = Duration.ofMillis(500).toNanos();

  private final LoopClients clients;
  private final TrackerMeters meters;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final KafkaProducer<byte[], byte[]> producer;
  private final Map<Integer, Ledger> ledgers;
  private final Map<TopicPartition, OffsetAndMetadata> done = new HashMap<>();
  private int partitions;

  Replica(LoopClients clients, Map<Integer, Ledger> ledgers, TrackerMeters meters) {
    this.clients = clients;
    this.ledgers = ledgers;
    this.meters = meters;
    producer = clients.producer();
    consumer =
        clients.consumer(
            Map.of(
                "group.id",
                clients.prefix() + "-" + NAME,
                "group.protocol",
                "classic",
                "partition.assignment.strategy",
                RangeAssignor.class.getName(),
                "session.timeout.ms",
                6000,
                "heartbeat.interval.ms",
                1000,
                "max.poll.records",
                16));
  }

  /** Serves for as long as {@code wanted} says so, which it asks before each poll. */
  void serve(BooleanSupplier wanted) {
    try {
      partitions = partitions();
      consumer.subscribe(List.of(name(Topic.REPORTS), name(Topic.TRACK_COMMANDS)), this);
      long committed = System.nanoTime();
      while (wanted.getAsBoolean()) {
        consumer.poll(Duration.ofMillis(20)).forEach(this::take);
        if (!done.isEmpty() && System.nanoTime() - committed > COMMIT_NANOS) {
          // A commit that fails only brings reports again, which change nothing twice.
          consumer.commitAsync(Map.copyOf(done), (offsets, failure) -> {});
          done.clear();
          committed = System.nanoTime();
        }
      }
    } finally {
      ledgers.clear();
      producer.close(Duration.ZERO);
      consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
    }
  }

  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
    ledgers.clear();
    done.clear();
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
    try (KafkaConsumer<byte[], byte[]> reader =
        clients.consumer(Map.of("fetch.max.wait.ms", 1, "max.partition.fetch.bytes", 4 << 20))) {
      for (int partition : assigned.stream().map(TopicPartition::partition).distinct().toList()) {
        Ledger ledger = new Ledger(clients.prefix(), partition, producer);
        ledger.restore(reader);
        ledgers.put(partition, ledger);
      }
    }
  }

  private int partitions() {
    List<String> topics =
        Stream.of(Topic.REPORTS, Topic.TRACK_COMMANDS, Topic.TRACK_STATES, Topic.TRACKS)
            .map(this::name)
            .toList();
    List<Integer> counts =
        topics.stream().map(topic -> consumer.partitionsFor(topic).size()).toList();
    if (counts.contains(0) || Set.copyOf(counts).size() > 1) {
      throw new KafkaException(
          topics + " must exist with one number of partitions, but have " + counts);
    }
    return counts.get(0);
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    Ledger ledger = Objects.requireNonNull(ledgers.get(record.partition()));
    TopicPartition source = new TopicPartition(record.topic(), record.partition());
    OffsetAndMetadata after = new OffsetAndMetadata(record.offset() + 1);
    boolean isCommand = record.topic().equals(name(Topic.TRACK_COMMANDS));
    try {
      if (isCommand) {
        command(record, ledger);
      } else {
        report(record, ledger);
      }
    } catch (KafkaException e) {
      throw e;
    } catch (RuntimeException e) {
      // Whatever else a record causes, it would cause again.
      LOG.warnf(
          "Offset %d of %s is unreadable, and goes to the dead letters", record.offset(), source);
      Ledger.await(
          producer.send(
              DeadLetter.of(record, clients.prefix(), NAME, String.valueOf(e.getMessage()))));
      meters.deadLettered();
    }
    if (isCommand) {
      // A start must never come again after its stop.
      consumer.commitSync(Map.of(source, after));
    } else {
      done.put(source, after);
    }
  }

  private void command(ConsumerRecord<byte[], byte[]> record, Ledger ledger) {
    String run =
        Objects.requireNonNullElse(
            HeaderNames.text(record.headers(), MADE_UP_RUN),
            record.partition() + "-" + record.offset());
    byte[] payload = new Envelope(record, true).payload();
    TrackCommand command = TrackCommands.read(payload, run);
    int home = LoopClients.partitionOf(command.id(), partitions);
    if (home == record.partition()) {
      change(ledger, command.id(), loop -> TrackerStage.obey(loop, command));
    } else {
      // Other clients hash keys differently, or send none.
      ProducerRecord<byte[], byte[]> moved =
          new ProducerRecord<>(record.topic(), home, command.id().getBytes(UTF_8), payload);
      HeaderNames.put(moved.headers(), MADE_UP_RUN, run);
      Ledger.await(producer.send(moved));
    }
  }

  private void report(ConsumerRecord<byte[], byte[]> record, Ledger ledger) {
    // Most reports belong to no loop, and are not even read.
    if (record.key() != null && record.value() != null) {
      String mark = HeaderNames.text(record.headers(), HeaderNames.CORRELATION_ID);
      change(
          ledger,
          new String(record.key(), UTF_8),
          loop ->
              loop == null
                  ? Optional.empty()
                  : TrackerStage.take(loop, Events.decode(record.value(), Report.class), mark));
    }
  }

  private void change(
      Ledger ledger, String id, Function<@Nullable Loop, Optional<LoopState>> stage) {
    long start = System.nanoTime();
    Loop before = ledger.loop(id);
    stage
        .apply(before)
        .ifPresent(
            state -> {
              ledger.apply(state);
              meters.changed(before, state, start);
            });
  }

  private String name(Topic topic) {
    return topic.named(clients.prefix());
  }
}
