package capa.service.tracker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import capa.events.Events;
import capa.events.MalformedException;
import capa.events.Report;
import capa.events.tracking.TrackCommand;
import capa.events.tracking.TrackCommands;
import capa.runtime.BrokerException;
import capa.runtime.Damage;
import capa.runtime.Envelope;
import capa.runtime.HeaderNames;
import capa.runtime.Inbox;
import capa.runtime.LaterVersion;
import capa.runtime.LoopClients;
import capa.runtime.SafeReader;
import capa.runtime.Topic;
import capa.runtime.Vitals;
import capa.scenario.Notice;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.RangeAssignor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RecordTooLargeException;

/**
 * One membership of the trackers' group. It owns the same partitions of the reports and of the
 * commands, and so the loops whose ids fall there. After any fault it is thrown away, and the next
 * starts from what Kafka holds.
 */
final class Replica {
  static final String NAME = "tracker";

  private static final String MADE_UP_RUN = "capa-run";
  private static final Duration POLL = Duration.ofMillis(20);

  /** The least that a broker allows by default, since a dead replica's loops wait this long. */
  private static final Duration SESSION_TIMEOUT = Duration.ofSeconds(6);

  private final LoopClients clients;
  private final Writer writer;
  private final Layout layout;
  private final Map<Integer, Ledger> ledgers;
  private final TrackerMeters meters;

  Replica(
      LoopClients clients,
      Writer writer,
      Layout layout,
      Map<Integer, Ledger> ledgers,
      TrackerMeters meters) {
    this.clients = clients;
    this.writer = writer;
    this.layout = layout;
    this.ledgers = ledgers;
    this.meters = meters;
  }

  /** Serves for as long as {@code wanted} says so, which it asks before each poll. */
  void serve(Vitals vitals, BooleanSupplier wanted) {
    try (Inbox inbox =
        new Inbox(clients, vitals, RangeAssignor.class, SESSION_TIMEOUT, this::takeOver)) {
      while (wanted.getAsBoolean()) {
        inbox.next(POLL).ifPresent(letter -> take(letter, inbox));
      }
    } finally {
      ledgers.clear();
    }
  }

  /** This assignor takes all partitions away before it gives any. */
  private void takeOver(Collection<TopicPartition> assigned) {
    ledgers.clear();
    layout.requireUnchanged();
    try (SafeReader reader =
        clients.reader(Map.of("fetch.max.wait.ms", 1, "max.partition.fetch.bytes", 4 << 20))) {
      for (int partition : assigned.stream().map(TopicPartition::partition).distinct().toList()) {
        Ledger ledger = new Ledger(writer, meters, partition);
        ledger.restore(reader);
        ledgers.put(partition, ledger);
        Notice moved =
            new Notice(
                "partitions-changed",
                "",
                "The topics have gained partitions, which moves this loop's reports. Start it again.");
        ledger.changeAll(
            loop ->
                layout.home(loop.base().id()) == partition
                    ? Optional.empty()
                    : Optional.of(TrackerStage.failed(loop, moved)));
      }
    }
  }

  private void take(Inbox.Letter letter, Inbox inbox) {
    ConsumerRecord<byte[], byte[]> record = letter.record();
    Ledger ledger = requireNonNull(ledgers.get(record.partition()));
    boolean isCommand = record.topic().equals(writer.name(Topic.TRACK_COMMANDS));
    try {
      if (isCommand) {
        command(record, ledger);
      } else {
        report(record, ledger);
      }
    } catch (RuntimeException | StackOverflowError e) {
      if (isPassing(e)) {
        throw e;
      }
      writer.setAside(record, String.valueOf(e.getMessage()));
    }
    letter.acknowledge().run();
    if (isCommand) {
      // A start must never come again after its stop.
      inbox.commit();
    }
  }

  /** Whatever else a record causes, it would cause again. */
  private static boolean isPassing(Throwable failure) {
    return failure instanceof BrokerException
        || (failure instanceof KafkaException && !(failure instanceof RecordTooLargeException));
  }

  private void command(ConsumerRecord<byte[], byte[]> record, Ledger ledger) {
    String run =
        Objects.requireNonNullElse(
            HeaderNames.text(record.headers(), MADE_UP_RUN),
            record.partition() + "-" + record.offset());
    byte[] payload = new Envelope(record, true).payload();
    TrackCommand command = TrackCommands.read(payload, run);
    if (command instanceof TrackCommand.Start) {
      layout.requireUnchanged();
    }
    int home = layout.home(command.id());
    if (home != record.partition()) {
      // Other clients hash keys differently, or send none.
      ProducerRecord<byte[], byte[]> moved =
          new ProducerRecord<>(record.topic(), home, command.id().getBytes(UTF_8), payload);
      HeaderNames.put(moved.headers(), MADE_UP_RUN, run);
      writer.write(moved);
      return;
    }
    if (command instanceof TrackCommand.Stop) {
      ledger.discardParked(command.id());
    }
    ledger.change(command.id(), loop -> TrackerStage.obey(loop, command));
  }

  private void report(ConsumerRecord<byte[], byte[]> record, Ledger ledger) {
    Optional<Damage> damage = Damage.of(record);
    if (damage.isPresent() && record.key() == null) {
      // Any loop's answer may have been among what is gone.
      List<Notice> errors = List.of(new Notice(damage.get().code(), "", damage.get().message()));
      ledger.changeAll(loop -> Optional.of(TrackerStage.lookFailed(loop, errors)));
      throw new MalformedException(damage.get().message());
    }
    String id = record.key() == null ? "" : new String(record.key(), UTF_8);
    // Most reports belong to no loop, or are a tracker's own designs, and are not even read.
    if (ledger.loop(id) == null
        || record.value() == null
        || Envelope.isFrom(record, writer.prefix(), NAME)) {
      return;
    }
    String mark = HeaderNames.text(record.headers(), HeaderNames.CORRELATION_ID);
    Report report;
    try {
      report = Events.decode(record.value(), Report.class);
    } catch (MalformedException e) {
      Notice error =
          LaterVersion.in(record.value(), Report.class)
              .orElse(new Notice("malformed", "", String.valueOf(e.getMessage())));
      writer.setAside(record, error.message());
      report = Report.failed(id, error);
    }
    Report answer = report;
    ledger.change(id, loop -> TrackerStage.take(requireNonNull(loop), answer, mark));
  }
}
