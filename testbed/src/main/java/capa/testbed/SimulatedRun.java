package capa.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.events.Events;
import capa.events.Observations;
import capa.events.Report;
import capa.events.tracking.Looks;
import capa.events.tracking.TrackCommand;
import capa.events.tracking.TrackCommands;
import capa.events.tracking.TrackEvent;
import capa.runtime.BrokerException;
import capa.runtime.Cluster;
import capa.runtime.HeaderNames;
import capa.runtime.KafkaClients;
import capa.runtime.Topic;
import capa.scenario.Look;
import capa.study.Simulator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Starts a loop on a running system, and stands in for its hardware with a simulated world. */
public final class SimulatedRun {
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(5);

  /** Room for a record's key and headers. */
  private static final int HEADER_BYTES = 16 << 10;

  private final KafkaClients clients;
  private final Duration timeout;

  /** Receives a run's progress, on the thread that runs it. */
  public interface Listener {
    void step(TrackEvent event);

    /** Each report of the run, as it arrives. */
    default void report(Report report) {}

    /** An echo has been simulated, and is about to be sent. */
    default void simulated() {}

    /**
     * Whether steps may go on during a search. If they do, the step at which a new track appears
     * varies from run to run.
     */
    default boolean overlaps() {
      return false;
    }
  }

  /** Prepares a run, which gives up when nothing has come from its loop for {@code timeout}. */
  public SimulatedRun(Map<String, ?> clientSettings, String prefix, Duration timeout) {
    clients = new KafkaClients(clientSettings, prefix);
    this.timeout = timeout;
  }

  /**
   * Returns after the world's last step, or soon after an interrupt, and stops the loop.
   *
   * @throws RejectedException if the scenario is at fault
   * @throws TrackingFailure if the loop ends early
   * @throws BrokerException if Kafka cannot be used
   */
  public void run(Simulator world, Listener listener) {
    run(world, UUID.randomUUID().toString(), listener);
  }

  /** The same, under a run token of the caller's. */
  public void run(Simulator world, String run, Listener listener) {
    Set<String> topics = requireTopics();
    boolean interrupted = false;
    try (KafkaConsumer<byte[], byte[]> consumer = clients.consumer(Map.of())) {
      List<TopicPartition> own = new ArrayList<>();
      for (Topic topic : List.of(Topic.REPORTS, Topic.TRACKS)) {
        own.add(
            new TopicPartition(
                name(topic),
                KafkaClients.partitionOf(
                    world.scenario().id(), consumer.partitionsFor(name(topic)).size())));
      }
      consumer.assign(own);
      consumer.seekToEnd(own);
      own.forEach(consumer::position);
      try {
        new ActiveRun(world, run, listener, topics).run(consumer);
      } catch (InterruptException | CancellationException e) {
        // The consumer cannot close while the flag is set.
        interrupted = Thread.interrupted();
      }
    } catch (InterruptException e) {
      interrupted = true;
    } catch (KafkaException e) {
      throw BrokerException.explain(String.valueOf(clients.settings().get("bootstrap.servers")), e);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private Set<String> requireTopics() {
    try (Cluster cluster = new Cluster(clients.settings())) {
      Set<String> present = cluster.topics();
      for (Topic topic :
          List.of(Topic.REPORTS, Topic.TRACKS, Topic.TRACK_COMMANDS, Topic.OBSERVATIONS)) {
        if (!present.contains(name(topic))) {
          throw new BrokerException(
              "The topic "
                  + name(topic)
                  + " is not on the broker, or this user may not see it. Start the services first, and check the topic prefix.");
        }
      }
      return present;
    }
  }

  private String name(Topic topic) {
    return topic.named(clients.prefix());
  }

  private final class ActiveRun {
    private final Simulator world;
    private final Listener listener;
    private final String id;
    private final byte[] key;
    private final String run;
    private final Set<String> topics;
    private final KafkaProducer<byte[], byte[]> producer = clients.producer();
    private final AtomicReference<@Nullable Exception> sendFailure = new AtomicReference<>();
    private long steps;
    private final NavigableSet<Long> answered = new TreeSet<>();
    private long lastMessageNanos = System.nanoTime();

    ActiveRun(Simulator world, String run, Listener listener, Set<String> topics) {
      this.run = run;
      this.topics = topics;
      this.world = world;
      this.listener = listener;
      id = world.scenario().id();
      key = id.getBytes(UTF_8);
    }

    void run(KafkaConsumer<byte[], byte[]> consumer) {
      try {
        command(
            new TrackCommand.Start(
                world.scenario(), run, world.namesOfGuesses(), world.start(), listener.overlaps()));
        while (!isComplete()) {
          consumer.poll(Duration.ofMillis(100)).forEach(this::take);
          if (sendFailure.get() != null) {
            throw new KafkaException(sendFailure.get());
          }
          if (System.nanoTime() - lastMessageNanos > timeout.toNanos()) {
            throw new TrackingFailure(
                "Nothing has come of the loop for "
                    + timeout.toSeconds()
                    + " s. Check that the tracker and the other four services run.");
          }
        }
      } finally {
        boolean interrupted = Thread.interrupted();
        command(new TrackCommand.Stop(id, run));
        producer.close(CLOSE_TIMEOUT);
        if (interrupted) {
          Thread.currentThread().interrupt();
        }
      }
    }

    private boolean isComplete() {
      return steps == world.truth().frames().size();
    }

    private void take(ConsumerRecord<byte[], byte[]> record) {
      if (isComplete() || record.value() == null || !Arrays.equals(record.key(), key)) {
        return;
      }
      if (record.topic().equals(name(Topic.TRACKS))) {
        step(Events.decode(record.value(), TrackEvent.class));
      } else {
        Report report = Events.decode(record.value(), Report.class);
        Looks.of(report)
            .filter(look -> look.run().equals(run))
            .ifPresent(
                look ->
                    answer(
                        report, look, HeaderNames.text(record.headers(), HeaderNames.ECHO_TOPIC)));
      }
    }

    private void step(TrackEvent event) {
      if (!event.run().equals(run)) {
        return;
      }
      if (event.status() != TrackEvent.Status.RUNNING) {
        throw TrackingFailure.of(event);
      }
      if (event.step() == steps) {
        steps++;
        listener.step(event);
        lastMessageNanos = System.nanoTime();
      }
    }

    private void answer(Report report, Look look, @Nullable String echoTopic) {
      lastMessageNanos = System.nanoTime();
      listener.report(report);
      if (isNew(look)) {
        SimulatedEchoes.answer(report, world)
            .ifPresent(
                observation -> {
                  answered.add(look.number());
                  answered.headSet(look.number() - 2).clear();
                  listener.simulated();
                  byte[] echo = Observations.write(observation);
                  ProducerRecord<byte[], byte[]> record =
                      new ProducerRecord<>(topicFor(echo, echoTopic), key, echo);
                  HeaderNames.put(record.headers(), HeaderNames.CORRELATION_ID, Looks.mark(look));
                  send(record);
                });
      }
    }

    /** A search may be designed later than the look that overlaps it. */
    private boolean isNew(Look look) {
      return answered.isEmpty()
          || (look.number() >= answered.last() - 1 && !answered.contains(look.number()));
    }

    /** The loops' own topic, if the tracker offers it, this user sees it, and the echo fits. */
    private String topicFor(byte[] echo, @Nullable String offered) {
      String lane = name(Topic.TRACK_ECHOES);
      boolean fits = echo.length < Topic.TRACK_ECHOES.maxBytes() - HEADER_BYTES;
      return lane.equals(offered) && topics.contains(lane) && fits
          ? lane
          : name(Topic.OBSERVATIONS);
    }

    private void command(TrackCommand command) {
      send(new ProducerRecord<>(name(Topic.TRACK_COMMANDS), key, TrackCommands.write(command)));
    }

    private void send(ProducerRecord<byte[], byte[]> record) {
      producer.send(record, (written, error) -> sendFailure.compareAndSet(null, error));
    }
  }
}
