package capa.service.tracker;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.events.Events;
import capa.events.ScenarioWriter;
import capa.events.tracking.Looks;
import capa.events.tracking.LoopState;
import capa.runtime.HeaderNames;
import capa.runtime.Topic;
import capa.tracking.Loop;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * The loops of one partition, with their states in Kafka.
 *
 * <p>Each change is written in turn: first the state, then what it publishes. So after a crash only
 * the last state can have unpublished output, and it records how long the tracks partition was,
 * which tells whether its step got out. That gives each step exactly once without a transaction,
 * which would take a third of a step's time.
 */
final class Ledger {
  private static final String TRACKS_END = "capa-tracks-end";
  private static final Duration RESTORE_PATIENCE = Duration.ofMinutes(2);

  private final String prefix;
  private final int partition;
  private final KafkaProducer<byte[], byte[]> producer;
  private final Map<String, Loop> loops = new ConcurrentHashMap<>();
  private long tracksEnd;

  Ledger(String prefix, int partition, KafkaProducer<byte[], byte[]> producer) {
    this.prefix = prefix;
    this.partition = partition;
    this.producer = producer;
  }

  static RecordMetadata await(Future<RecordMetadata> write) {
    try {
      return write.get();
    } catch (ExecutionException e) {
      throw new KafkaException(e.getCause());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  @Nullable Loop loop(String id) {
    return loops.get(id);
  }

  /** Safe to read from any thread. */
  Collection<Loop> loops() {
    return loops.values();
  }

  /** Reads the partition's states, and finishes the last change. */
  void restore(KafkaConsumer<byte[], byte[]> reader) {
    TopicPartition states = new TopicPartition(Topic.TRACK_STATES.named(prefix), partition);
    TopicPartition tracks = new TopicPartition(Topic.TRACKS.named(prefix), partition);
    Map<TopicPartition, Long> ends = reader.endOffsets(List.of(states, tracks));
    tracksEnd = ends.getOrDefault(tracks, 0L);
    reader.assign(List.of(states));
    reader.seekToBeginning(List.of(states));
    Map<String, byte[]> latest = new HashMap<>();
    ConsumerRecord<byte[], byte[]> last = null;
    long deadline = System.nanoTime() + RESTORE_PATIENCE.toNanos();
    while (reader.position(states) < ends.getOrDefault(states, 0L)) {
      if (System.nanoTime() > deadline) {
        throw new KafkaException("Cannot read " + states + " to its end");
      }
      for (ConsumerRecord<byte[], byte[]> record : reader.poll(Duration.ofMillis(100))) {
        latest.compute(new String(record.key(), UTF_8), (id, older) -> record.value());
        last = record;
      }
    }
    latest.values().forEach(value -> remember(Events.decode(value, LoopState.class)));
    if (last != null && last.value() != null) {
      LoopState state = Events.decode(last.value(), LoopState.class);
      boolean stepIsOut =
          tracksEnd
              > Long.parseLong(
                  Objects.requireNonNullElse(HeaderNames.text(last.headers(), TRACKS_END), "0"));
      publish(stepIsOut ? new LoopState(state.id(), state.loop(), null) : state, true);
    }
  }

  /** Returns once the change and all that it publishes are written. */
  void apply(LoopState state) {
    ProducerRecord<byte[], byte[]> record =
        own(Topic.TRACK_STATES, state.id(), Events.encode(state));
    HeaderNames.put(record.headers(), TRACKS_END, Long.toString(tracksEnd));
    await(producer.send(record));
    Loop before = loops.get(state.id());
    Loop after = state.loop();
    remember(state);
    publish(state, before == null || after == null || !before.look().equals(after.look()));
  }

  private void remember(LoopState state) {
    loops.compute(state.id(), (id, older) -> state.loop());
  }

  private void publish(LoopState state, boolean newLook) {
    Loop loop = state.loop();
    Future<RecordMetadata> look = null;
    if (loop != null && newLook) {
      ProducerRecord<byte[], byte[]> record =
          new ProducerRecord<>(
              Topic.SCENARIOS.named(prefix),
              state.id().getBytes(UTF_8),
              ScenarioWriter.write(loop.scenario()));
      HeaderNames.put(record.headers(), HeaderNames.CORRELATION_ID, Looks.mark(loop.look()));
      look = producer.send(record);
    }
    if (state.event() != null) {
      tracksEnd =
          await(producer.send(own(Topic.TRACKS, state.id(), Events.encode(state.event())))).offset()
              + 1;
    }
    if (look != null) {
      await(look);
    }
    if (loop == null) {
      await(producer.send(own(Topic.TRACK_STATES, state.id(), null)));
    }
  }

  private ProducerRecord<byte[], byte[]> own(Topic topic, String id, byte @Nullable [] value) {
    return new ProducerRecord<>(topic.named(prefix), partition, id.getBytes(UTF_8), value);
  }
}
