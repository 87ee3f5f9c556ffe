package capa.service.tracker;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.events.Events;
import capa.events.Field;
import capa.events.Json;
import capa.events.MalformedException;
import capa.events.Quantity;
import capa.events.tracking.LoopState;
import capa.events.tracking.TrackEvent;
import capa.runtime.HeaderNames;
import capa.scenario.Notice;
import capa.tracking.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * What a partition of the states' topic holds.
 *
 * @param latest the last record of each loop that has not ended
 * @param last the last record that a tracker wrote for a change, whose output may still be owed
 * @param nameless records that have no key, and so belong to no loop
 */
record StoredStates(
    Map<String, ConsumerRecord<byte[], byte[]>> latest,
    @Nullable ConsumerRecord<byte[], byte[]> last,
    List<ConsumerRecord<byte[], byte[]>> nameless) {
  /** The header with the length of the tracks' partition before the state's step. */
  static final String TRACKS_END = "capa-tracks-end";

  private static final Duration TIMEOUT = Duration.ofMinutes(2);

  static StoredStates read(
      KafkaConsumer<byte[], byte[]> consumer, TopicPartition states, long end) {
    consumer.assign(List.of(states));
    consumer.seekToBeginning(List.of(states));
    Map<String, ConsumerRecord<byte[], byte[]>> latest = new HashMap<>();
    List<ConsumerRecord<byte[], byte[]>> nameless = new ArrayList<>();
    ConsumerRecord<byte[], byte[]> last = null;
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (consumer.position(states) < end) {
      if (System.nanoTime() > deadline) {
        throw new KafkaException("Cannot read " + states + " to its end");
      }
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
        if (record.key() == null) {
          nameless.add(record);
        } else {
          latest.compute(
              new String(record.key(), UTF_8),
              (id, older) -> record.value() == null ? null : record);
          last = tracksEnd(record).isPresent() ? record : last;
        }
      }
    }
    return new StoredStates(latest, last, nameless);
  }

  /** Whether a state's step has yet to reach a tracks' partition of this length. */
  boolean owesStep(ConsumerRecord<byte[], byte[]> record, long tracksEnd) {
    return record.equals(last) && tracksEnd <= tracksEnd(record).orElse(0L);
  }

  /** The state in a record, or a {@link MalformedException} if no loop could go on from it. */
  static LoopState decode(String id, ConsumerRecord<byte[], byte[]> record) {

    LoopState state = Events.decodeStrictly(record.value(), LoopState.class);
    Loop loop = state.loop();
    if (!state.id().equals(id) || (loop != null && !loop.scenario().id().equals(id))) {
      throw new MalformedException("it is another loop's");
    }
    return state;
  }

  /** The end of a loop whose state cannot be read, with as much of its place as can. */
  static TrackEvent failure(String id, byte[] value, Notice error) {
    Field loop;
    try {
      loop = Field.root(Json.parse(value)).get("loop");
    } catch (MalformedException e) {
      loop = Field.root(Json.NULL);
    }
    return new TrackEvent(
        id,
        loop.get("look").get("run").text(),
        TrackEvent.Status.FAILED,
        loop.get("steps").wholeNumber(0),
        loop.get("tracks").get("time").number(Quantity.TIME, 0),
        List.of(),
        List.of(error));
  }

  private static Optional<Long> tracksEnd(ConsumerRecord<byte[], byte[]> record) {
    return Optional.ofNullable(HeaderNames.text(record.headers(), TRACKS_END))
        .filter(text -> text.matches("\\d{1,18}"))
        .map(Long::valueOf);
  }
}
