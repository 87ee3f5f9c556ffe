package capa.service.tracker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import capa.events.Events;
import capa.events.Report;
import capa.events.ScenarioWriter;
import capa.events.tracking.Looks;
import capa.runtime.Envelope;
import capa.runtime.HeaderNames;
import capa.runtime.Topic;
import capa.scenario.Scenario;
import capa.tracking.Loop;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the looks of one partition's loops: as reports if they are quick, else as scenarios.
 */
final class LookPublisher {
  private final Writer writer;
  private final int partition;
  private boolean mayReport = true;

  LookPublisher(Writer writer, int partition) {
    this.writer = writer;
    this.partition = partition;
  }

  /** A look, and its report if the tracker has designed it. */
  record Prepared(Scenario look, @Nullable Report report) {}

  /** The looks that a loop has just asked for, in the order in which they are to be taken. */
  List<Prepared> prepare(Loop loop) {
    return Stream.concat(loop.newConcurrentSearch().stream(), Stream.of(loop.scenario()))
        .map(look -> new Prepared(look, mayReport ? QuickDesigns.of(look).orElse(null) : null))
        .toList();
  }

  /** Sends a look whose state lies at this offset. Running the result waits for the write. */
  Runnable send(Prepared prepared, long stateOffset) {
    Scenario look = prepared.look();
    Report report = prepared.report();
    String mark = Looks.mark(requireNonNull(look.tracking().look()));
    CompletableFuture<?> sent =
        writer.send(report == null ? record(look, mark) : record(report, mark, stateOffset));
    return () -> {
      try {
        Writer.await(sent);
      } catch (TopicAuthorizationException | RecordTooLargeException refused) {
        if (report == null) {
          throw refused;
        }
        // The first release's rights let a tracker write no report.
        mayReport = false;
        writer.write(record(look, mark));
      }
    };
  }

  private ProducerRecord<byte[], byte[]> record(Scenario look, String mark) {
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(
            writer.name(Topic.SCENARIOS), look.id().getBytes(UTF_8), ScenarioWriter.write(look));
    HeaderNames.put(record.headers(), HeaderNames.CORRELATION_ID, mark);
    return record;
  }

  private ProducerRecord<byte[], byte[]> record(Report report, String mark, long stateOffset) {
    String states = writer.name(Topic.TRACK_STATES);
    ConsumerRecord<byte[], byte[]> cause =
        new ConsumerRecord<>(states, partition, stateOffset, null, null);
    HeaderNames.put(cause.headers(), HeaderNames.CORRELATION_ID, mark);
    HeaderNames.put(
        cause.headers(), HeaderNames.ORIGIN, states + "/" + partition + "/" + stateOffset);
    HeaderNames.put(
        cause.headers(), HeaderNames.SUBMITTED, Long.toString(System.currentTimeMillis()));
    return new Envelope(cause, false)
        .forward(Replica.NAME, Topic.REPORTS, writer.prefix(), report.id(), Events.encode(report));
  }
}
