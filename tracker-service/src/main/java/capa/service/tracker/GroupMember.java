package capa.service.tracker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import capa.events.Events;
import capa.events.MalformedException;
import capa.events.Report;
import capa.events.tracking.TrackCommand;
import capa.events.tracking.TrackCommands;
import capa.runtime.BrokerConnection;
import capa.runtime.BrokerException;
import capa.runtime.ConsumerMonitor;
import capa.runtime.HeaderNames;
import capa.runtime.IncomingRecord;
import capa.runtime.NewerVersion;
import capa.runtime.RecordError;
import capa.runtime.Topic;
import capa.scenario.Notice;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.RangeAssignor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jboss.logging.Logger;

/**
 * One membership of the trackers' group. It owns the same partitions of the reports and of the
 * commands, and so the loops whose ids fall there. After any fault it is thrown away, and the next
 * starts from what Kafka holds.
 */
final class GroupMember {
  static final String NAME = "tracker";

  private static final String GENERATED_RUN = "capa-run";
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(1);
  private static final Duration POLL = Duration.ofMillis(20);

  /** The least that a broker allows by default, since a dead replica's loops wait this long. */
  private static final Duration SESSION_TIMEOUT = Duration.ofSeconds(6);

  private static final long COMMIT_NANOS = Duration.ofMillis(500).toNanos();

  private final BrokerConnection connection;
  private final ConsumerMonitor monitor;
  private final TrackerProducer writer;
  private final Partitioning partitioning;
  private final Map<Integer, LoopStore> stores;
  private final TrackerMeters meters;

  /** For each partition, the offset after its last handled record, until that is committed. */
  private final Map<TopicPartition, OffsetAndMetadata> handled = new HashMap<>();

  GroupMember(
      BrokerConnection connection,
      ConsumerMonitor monitor,
      TrackerProducer writer,
      Partitioning partitioning,
      Map<Integer, LoopStore> stores,
      TrackerMeters meters) {
    this.connection = connection;
    this.monitor = monitor;
    this.writer = writer;
    this.partitioning = partitioning;
    this.stores = stores;
    this.meters = meters;
  }

  /** Serves for as long as {@code running} says so, which it asks before each poll. */
  void serve(BooleanSupplier running) {
    Map<String, Object> settings = new HashMap<>(monitor.consumerSettings());
    settings.put("group.protocol", "classic");
    settings.put("partition.assignment.strategy", RangeAssignor.class.getName());
    settings.put("session.timeout.ms", (int) SESSION_TIMEOUT.toMillis());
    settings.put("heartbeat.interval.ms", 1000);
    settings.put("isolation.level", "read_committed");
    settings.put("max.poll.records", 20);
    KafkaConsumer<byte[], byte[]> consumer = connection.clients().consumer(settings);
    try {
      consumer.subscribe(
          List.of(writer.name(Topic.REPORTS), writer.name(Topic.TRACK_COMMANDS)),
          new Rebalances(consumer));
      long lastCommit = System.nanoTime();
      while (running.getAsBoolean()) {
        consumer.poll(POLL).forEach(record -> take(record, consumer));
        monitor.review(consumer).forEach(this::lose);
        if (System.nanoTime() - lastCommit > COMMIT_NANOS && !handled.isEmpty()) {
          lastCommit = System.nanoTime();
          consumer.commitAsync(Map.copyOf(handled), (offsets, failure) -> {});
          handled.clear();
        }
      }
    } finally {
      stores.clear();
      consumer.close(CloseOptions.timeout(CLOSE_TIMEOUT));
    }
  }

  private final class Rebalances implements ConsumerRebalanceListener {
    private final KafkaConsumer<byte[], byte[]> consumer;

    Rebalances(KafkaConsumer<byte[], byte[]> consumer) {
      this.consumer = consumer;
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      takeOver(partitions);
      monitor.assigned(consumer, partitions);
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      try {
        consumer.commitSync(handled, CLOSE_TIMEOUT);
      } catch (KafkaException e) {
        Logger.getLogger(GroupMember.class)
            .debugf("The next owner reads some records again: %s", e);
      }
      onPartitionsLost(partitions);
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
      handled.clear();
      monitor.revoked(partitions);
    }
  }

  /** This assignor takes all partitions away before it gives any. */
  private void takeOver(Collection<TopicPartition> assigned) {
    stores.clear();
    partitioning.requireUnchanged();
    try (KafkaConsumer<byte[], byte[]> reader =
        connection
            .clients()
            .consumer(Map.of("fetch.max.wait.ms", 1, "max.partition.fetch.bytes", 4 << 20))) {
      for (int partition : assigned.stream().map(TopicPartition::partition).distinct().toList()) {
        LoopStore store = new LoopStore(writer, meters, partition, connection::isLaneOpen);
        store.restore(reader);
        stores.put(partition, store);
        Notice moved =
            new Notice(
                "partitions-changed",
                "",
                "The topics have gained partitions, which moves this loop's reports. Start it again.");
        store.changeAll(
            loop ->
                partitioning.partitionOf(loop.base().id()) == partition
                    ? Optional.empty()
                    : Optional.of(TrackerStage.failed(loop, moved)));
      }
    }
  }

  private void take(ConsumerRecord<byte[], byte[]> record, KafkaConsumer<byte[], byte[]> consumer) {
    LoopStore store = requireNonNull(stores.get(record.partition()));
    boolean isCommand = record.topic().equals(writer.name(Topic.TRACK_COMMANDS));
    try {
      if (isCommand) {
        command(record, store);
      } else {
        report(record, store);
      }
    } catch (RuntimeException | StackOverflowError e) {
      if (isTransient(e)) {
        throw e;
      }
      writer.deadLetter(record, String.valueOf(e.getMessage()));
    }
    monitor.acknowledged(record);
    handled.put(
        new TopicPartition(record.topic(), record.partition()),
        new OffsetAndMetadata(record.offset() + 1));
    if (isCommand) {
      // A start must never be delivered again after its stop.
      consumer.commitSync(handled);
    }
  }

  /** Takes the placeholder of lost records. Any loop's report may have been among them. */
  private void lose(ConsumerRecord<byte[], byte[]> placeholder) {
    RecordError error = RecordError.of(placeholder).orElseThrow();
    LoopStore store = stores.get(placeholder.partition());
    if (store != null && Topic.of(placeholder.topic()) == Topic.REPORTS) {
      List<Notice> errors = List.of(new Notice(error.code(), "", error.message()));
      store.changeAll(loop -> Optional.of(TrackerStage.lookFailed(loop, errors)));
    }
    writer.deadLetter(placeholder, error.message());
    monitor.acknowledged(placeholder);
  }

  /** Whether a failure may pass. Any other would come again if the record were redelivered. */
  private static boolean isTransient(Throwable failure) {
    return failure instanceof BrokerException
        || (failure instanceof KafkaException && !(failure instanceof RecordTooLargeException));
  }

  private void command(ConsumerRecord<byte[], byte[]> record, LoopStore store) {
    String run =
        Objects.requireNonNullElse(
            HeaderNames.text(record.headers(), GENERATED_RUN),
            record.partition() + "-" + record.offset());
    byte[] payload = new IncomingRecord(record, true).payload();
    TrackCommand command = TrackCommands.read(payload, run);
    if (command instanceof TrackCommand.Start) {
      partitioning.requireUnchanged();
    }
    int home = partitioning.partitionOf(command.id());
    if (home != record.partition()) {
      // Other clients hash keys differently, or send none.
      ProducerRecord<byte[], byte[]> moved =
          new ProducerRecord<>(record.topic(), home, command.id().getBytes(UTF_8), payload);
      HeaderNames.put(moved.headers(), GENERATED_RUN, run);
      writer.write(moved);
      return;
    }
    if (command instanceof TrackCommand.Stop) {
      store.discardParked(command.id());
    }
    store.change(command.id(), loop -> TrackerStage.obey(loop, command));
  }

  private void report(ConsumerRecord<byte[], byte[]> record, LoopStore store) {
    String id = record.key() == null ? "" : new String(record.key(), UTF_8);
    // Most reports belong to no loop, or are a tracker's own designs, and are not even read.
    if (store.loop(id) == null
        || record.value() == null
        || IncomingRecord.source(writer.prefix(), NAME)
            .equals(HeaderNames.text(record.headers(), "ce_source"))) {
      return;
    }
    String mark = HeaderNames.text(record.headers(), HeaderNames.CORRELATION_ID);
    Report report;
    try {
      report = Events.decodeStrictly(record.value(), Report.class);
    } catch (MalformedException e) {
      Notice error =
          NewerVersion.in(record.value(), Report.class)
              .orElse(new Notice("malformed", "", String.valueOf(e.getMessage())));
      writer.deadLetter(record, error.message());
      report = Report.failed(id, error);
    }
    Report answer = report;
    store.change(id, loop -> TrackerStage.take(requireNonNull(loop), answer, mark));
  }
}
