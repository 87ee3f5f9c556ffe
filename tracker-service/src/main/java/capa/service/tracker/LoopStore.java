package capa.service.tracker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import capa.events.Events;
import capa.events.tracking.LoopState;
import capa.events.tracking.TrackCommands;
import capa.events.tracking.TrackEvent;
import capa.runtime.HeaderNames;
import capa.runtime.NewerVersion;
import capa.runtime.Topic;
import capa.scenario.Notice;
import capa.tracking.Loop;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;

/**
 * The loops of one partition, with their states in Kafka.
 *
 * <p>Each change is written in turn: first the state, then what it publishes. So after a crash only
 * the last state can have unpublished output, and it records how long the tracks partition was,
 * which tells whether its step got out. That gives each step exactly once without a transaction,
 * which would take a third of a step's time.
 */
final class LoopStore {
  /** Marks a later capa's state, which waits for a tracker that can read it. */
  private static final String PARKED = "capa-parked";

  private static final String OWES_STEP = "owes-step";

  private final TrackerProducer writer;
  private final TrackerMeters meters;
  private final int partition;
  private final Map<String, Loop> loops = new ConcurrentHashMap<>();
  private final Set<String> parked = new HashSet<>();
  private final LookPublisher looks;
  private long tracksEnd;
  private long lastState;

  LoopStore(
      TrackerProducer writer, TrackerMeters meters, int partition, Predicate<Topic> isLaneOpen) {
    this.writer = writer;
    this.meters = meters;
    this.partition = partition;
    looks = new LookPublisher(writer, partition, isLaneOpen);
  }

  @Nullable Loop loop(String id) {
    return loops.get(id);
  }

  /** The running loops. Any thread may read them. */
  Collection<Loop> loops() {
    return loops.values();
  }

  /** Reads the partition's states, and finishes the last change. A bad state ends only its loop. */
  void restore(KafkaConsumer<byte[], byte[]> reader) {
    TopicPartition states = new TopicPartition(writer.name(Topic.TRACK_STATES), partition);
    TopicPartition tracks = new TopicPartition(writer.name(Topic.TRACKS), partition);
    Map<TopicPartition, Long> ends = reader.endOffsets(List.of(states, tracks));
    long end = ends.getOrDefault(tracks, 0L);
    tracksEnd = end;
    StoredStates stored = StoredStates.read(reader, states, ends.getOrDefault(states, 0L));
    // Other writes must follow the last change's step, or that step would seem to be published.
    List<Runnable> afterwards = new ArrayList<>();
    stored
        .latest()
        .forEach(
            (id, record) -> {
              boolean owesStep = stored.owesStep(record, end);
              LoopState state;
              try {
                state = StoredStates.decode(id, record);
              } catch (RuntimeException | StackOverflowError e) {
                afterwards.add(() -> deadLetter(id, record, e, owesStep));
                return;
              }
              remember(state);
              String parking = HeaderNames.text(record.headers(), PARKED);
              if (record.equals(stored.last())) {
                lastState = record.offset();
                publish(owesStep ? state : new LoopState(id, state.loop(), null), looksOf(state));
              } else if (parking != null) {
                afterwards.add(() -> resume(state, parking.equals(OWES_STEP)));
              }
            });
    afterwards.forEach(Runnable::run);
    stored.nameless().forEach(record -> writer.deadLetter(record, "The state has no key."));
  }

  /** Changes a loop, if the function does, and returns once all that it publishes is written. */
  void change(String id, Function<@Nullable Loop, Optional<LoopState>> stage) {
    long start = System.nanoTime();
    Loop before = loops.get(id);
    stage.apply(before).ifPresent(state -> meters.changed(before, apply(state), start));
  }

  /** Changes every loop, or those for which the function gives a change. */
  void changeAll(Function<Loop, Optional<LoopState>> stage) {
    List.copyOf(loops.values())
        .forEach(loop -> change(loop.base().id(), same -> stage.apply(loop)));
  }

  /** Gives up a later capa's state, if one waits under this id. */
  void discardParked(String id) {
    if (parked.remove(id)) {
      writer.write(own(Topic.TRACK_STATES, id, null));
    }
  }

  /**
   * Stores a state and returns it. If Kafka refuses it, ends the loop and returns that state
   * instead.
   */
  private LoopState apply(LoopState state) {
    ProducerRecord<byte[], byte[]> record =
        own(Topic.TRACK_STATES, state.id(), Events.encode(state));
    HeaderNames.put(record.headers(), StoredStates.TRACKS_END, Long.toString(tracksEnd));
    Loop before = loops.get(state.id());
    Loop after = state.loop();
    CompletableFuture<RecordMetadata> stored = writer.send(record);
    // The looks are designed while the state is on its way, and sent only once it is safe.
    List<LookPublisher.Prepared> asked =
        before != null && after != null && before.look().equals(after.look())
            ? List.of()
            : looksOf(state);
    try {
      lastState = TrackerProducer.await(stored).offset();
    } catch (RecordTooLargeException e) {
      String message =
          "The loop's state of " + record.value().length + " bytes is more than its topic takes.";
      return apply(
          TrackerStage.failed(requireNonNull(after), new Notice("too-large", "", message)));
    }
    remember(state);
    publish(state, asked);
    return state;
  }

  private List<LookPublisher.Prepared> looksOf(LoopState state) {
    return state.loop() == null ? List.of() : looks.prepare(state.loop());
  }

  private void deadLetter(
      String id, ConsumerRecord<byte[], byte[]> record, Throwable cause, boolean owesStep) {
    Optional<Notice> later = NewerVersion.in(record.value(), LoopState.class);
    if (later.isPresent()) {
      parked.add(id);
      if (record.headers().lastHeader(PARKED) != null) {
        return;
      }
    }
    Notice error =
        later.orElse(
            new Notice("malformed", "", "The loop's state cannot be read: " + cause.getMessage()));
    writer.deadLetter(record, error.message());
    ProducerRecord<byte[], byte[]> rest =
        own(Topic.TRACK_STATES, id, later.isPresent() ? record.value() : null);
    HeaderNames.put(rest.headers(), PARKED, owesStep ? OWES_STEP : "");
    if (TrackCommands.isName(id)) {
      announce(StoredStates.failure(id, record.value(), error));
      meters.loopFailed();
    }
    try {
      writer.write(rest);
    } catch (RecordTooLargeException e) {
      // The state stays as it is, and is announced again at the next takeover.
      parked.add(id);
    }
  }

  /** The answer to its look has been passed over, so the loop asks for another. */
  private void resume(LoopState state, boolean owesStep) {
    publish(owesStep ? state : new LoopState(state.id(), state.loop(), null), List.of());
    Notice error = new Notice(NewerVersion.CODE, "", "An earlier tracker passed over its look.");
    change(
        state.id(),
        loop -> Optional.ofNullable(loop).map(it -> TrackerStage.lookFailed(it, List.of(error))));
  }

  private void remember(LoopState state) {
    parked.remove(state.id());
    loops.compute(state.id(), (id, older) -> state.loop());
  }

  private void publish(LoopState state, List<LookPublisher.Prepared> asked) {
    List<Runnable> writes = asked.stream().map(look -> looks.send(look, lastState)).toList();
    if (state.event() != null) {
      announce(state.event());
    }
    writes.forEach(Runnable::run);
    if (state.loop() == null) {
      writer.write(own(Topic.TRACK_STATES, state.id(), null));
    }
  }

  private void announce(TrackEvent event) {
    tracksEnd = writer.write(own(Topic.TRACKS, event.id(), Events.encode(event))).offset() + 1;
  }

  private ProducerRecord<byte[], byte[]> own(Topic topic, String id, byte @Nullable [] value) {
    return new ProducerRecord<>(writer.name(topic), partition, id.getBytes(UTF_8), value);
  }
}
