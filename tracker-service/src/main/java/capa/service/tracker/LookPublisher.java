package capa.service.tracker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import capa.events.Events;
import capa.events.Report;
import capa.events.ScenarioWriter;
import capa.events.tracking.Looks;
import capa.events.tracking.PlannedLook;
import capa.planning.Cost;
import capa.runtime.HeaderNames;
import capa.runtime.IncomingRecord;
import capa.runtime.Topic;
import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import capa.tracking.Loop;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.header.Headers;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the looks of one partition's loops, each by the fastest route that is open. The tracker
 * itself designs a small look that needs no optimising. Other short looks take the loops' lane, and
 * long ones go through the four stages like any scenario.
 */
final class LookPublisher {
  /** The tracker's other loops wait while it computes. {@link Cost} errs high for such looks. */
  private static final double MAX_OWN_SECONDS = 0.05;

  /** A longer look would delay the other loops in their lane. */
  private static final double MAX_LANE_SECONDS = 3;

  private final TrackerProducer writer;
  private final int partition;
  private final Predicate<Topic> isLaneOpen;

  /** Topics that have refused a look. The rights of an earlier release do not include them. */
  private final Set<Topic> refused = EnumSet.noneOf(Topic.class);

  LookPublisher(TrackerProducer writer, int partition, Predicate<Topic> isLaneOpen) {
    this.writer = writer;
    this.partition = partition;
    this.isLaneOpen = isLaneOpen;
  }

  /** A look, the topic that it goes to, and its report if the tracker has designed it. */
  record Prepared(Scenario look, Topic topic, @Nullable Report report) {}

  /** The looks that a loop has just asked for, in the order in which they are to be taken. */
  List<Prepared> prepare(Loop loop) {
    return Stream.concat(loop.newConcurrentSearch().stream(), Stream.of(loop.scenario()))
        .map(look -> route(look, this::isOpen))
        .toList();
  }

  /** Sends a look whose state lies at this offset. Running the result waits for the write. */
  Runnable send(Prepared prepared, long stateOffset) {
    Scenario look = prepared.look();
    Report report = prepared.report();
    CompletableFuture<?> sent =
        writer.send(
            report == null ? record(look, prepared.topic()) : record(look, report, stateOffset));
    return () -> {
      try {
        TrackerProducer.await(sent);
      } catch (TopicAuthorizationException | RecordTooLargeException e) {
        if (prepared.topic() == Topic.SCENARIOS) {
          throw e;
        }
        refused.add(prepared.topic());
        writer.write(record(look, Topic.SCENARIOS));
      }
    };
  }

  private boolean isOpen(Topic topic) {
    return !refused.contains(topic) && (topic == Topic.REPORTS || isLaneOpen.test(topic));
  }

  static Prepared route(Scenario look, Predicate<Topic> isOpen) {
    try {
      PlannedLook planned = PlannedLook.of(look);
      if (needsNoOptimising(look.design())
          && isOpen.test(Topic.REPORTS)
          && Cost.ofIntegration(look, planned.plan()).seconds() <= MAX_OWN_SECONDS) {
        return new Prepared(look, Topic.REPORTS, planned.compute());
      }
      if (isOpen.test(Topic.TRACK_LOOKS)
          && Cost.ofPipeline(look, planned.plan()).seconds() <= MAX_LANE_SECONDS) {
        return new Prepared(look, Topic.TRACK_LOOKS, null);
      }
    } catch (RuntimeException e) {
      Logger.getLogger(LookPublisher.class).debugf("The stages will report this fault: %s", e);
    }
    return new Prepared(look, Topic.SCENARIOS, null);
  }

  private static boolean needsNoOptimising(DesignOptions options) {
    return (options.isOnlyMoved() || options.method() == DesignOptions.Method.FIXED)
        && !options.isPhaseOnly();
  }

  private ProducerRecord<byte[], byte[]> record(Scenario look, Topic topic) {
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(
            writer.name(topic), look.id().getBytes(UTF_8), ScenarioWriter.write(look));
    addHeaders(record.headers(), look);
    return record;
  }

  private ProducerRecord<byte[], byte[]> record(Scenario look, Report report, long stateOffset) {
    ConsumerRecord<byte[], byte[]> cause =
        new ConsumerRecord<>(writer.name(Topic.TRACK_STATES), partition, stateOffset, null, null);
    addHeaders(cause.headers(), look);
    return new IncomingRecord(cause, true)
        .forward(
            GroupMember.NAME,
            Topic.REPORTS,
            writer.prefix(),
            report.id(),
            Events.encode(report),
            "");
  }

  private void addHeaders(Headers headers, Scenario look) {
    HeaderNames.put(
        headers, HeaderNames.CORRELATION_ID, Looks.mark(requireNonNull(look.tracking().look())));
    if (isLaneOpen.test(Topic.TRACK_ECHOES)) {
      HeaderNames.put(headers, HeaderNames.ECHO_TOPIC, writer.name(Topic.TRACK_ECHOES));
    }
  }
}
