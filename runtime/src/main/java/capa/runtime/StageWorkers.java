package capa.runtime;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import io.opentelemetry.api.OpenTelemetry;
import io.quarkus.runtime.ShutdownEvent;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** Starts a process's workers, and stops them before their channels close. */
@Singleton
public final class StageWorkers {
  private static final Logger LOG = Logger.getLogger(StageWorkers.class);
  private static final Duration RUNAWAY_TIMEOUT = Duration.ofSeconds(30);
  private static final Pattern NO_TOPIC = Pattern.compile("");

  private final Settings settings;
  private final BrokerConnection connection;
  private final KafkaClientService channels;
  private final Outbox outbox;
  private final MeterRegistry registry;
  private final StageWorker.Context context;
  private final Map<String, StageWorker> byChannel = new ConcurrentHashMap<>();

  StageWorkers(
      Settings settings,
      BrokerConnection connection,
      KafkaClientService channels,
      Outbox outbox,
      MeterRegistry registry,
      OpenTelemetry telemetry,
      @ConfigProperty(name = "quarkus.otel.sdk.disabled") boolean exportOff) {
    this.settings = settings;
    this.connection = connection;
    this.channels = channels;
    this.outbox = outbox;
    this.registry = registry;
    context =
        new StageWorker.Context(
            settings.topicPrefix(),
            outbox::write,
            connection::isLaneOpen,
            channel -> connection.monitor(channel, List.of()),
            new TimeLimit(settings.jobTimeLimit()),
            // A disabled SDK still makes spans, which would become parents that no collector has
            // seen.
            new Tracing(exportOff ? OpenTelemetry.noop() : telemetry));
    connection.afterEachCheck(() -> monitors().forEach(this::review));
  }

  /** A worker with threads of its own, so that one stage's long jobs never hold up another's. */
  public StageWorker start(Stage stage) {
    int threads = settings.workers().orElse(Runtime.getRuntime().availableProcessors());
    String group = settings.topicPrefix() + "-" + stage.name() + "-attempts";
    AttemptLog attempts =
        new AttemptLog(
            partition -> connection.cluster().commitMetadata(group, partition),
            (partition, text) -> connection.cluster().setCommitMetadata(group, partition, text));
    StageWorker worker =
        new StageWorker(stage, threads, context, new StageMeters(registry, stage.name()), attempts);
    byChannel.put(stage.name(), worker);
    byChannel.put(stage.name() + Topic.LONG, worker);
    return worker;
  }

  /** What keeps a channel's messages from being answered, if anything does. */
  Optional<String> problem(String channel) {
    if (context.timeLimit().hasRunaway(RUNAWAY_TIMEOUT)) {
      return Optional.of("A job that ran past its time has not stopped.");
    }
    return Optional.ofNullable(byChannel.get(channel))
        .flatMap(worker -> worker.results.fault())
        .map(fault -> "A message was left unanswered: " + fault)
        .or(
            () ->
                outbox
                    .blockedFor(settings.stallLimit())
                    .map(topic -> "An answer cannot be written to " + topic + "."));
  }

  /**
   * Lets running jobs finish. Meanwhile each channel that has none gives up its partitions, so that
   * the other replicas need not wait for a long job's end to take over the short ones.
   */
  void stop(@Observes ShutdownEvent event) throws InterruptedException {
    Set<StageWorker> workers = Set.copyOf(byChannel.values());
    workers.forEach(StageWorker::drain);
    List<ConsumerMonitor> members = new ArrayList<>(monitors());
    long deadline = System.nanoTime() + settings.shutdownGrace().toNanos();
    while (!workers.stream().allMatch(StageWorker::isIdle) && System.nanoTime() < deadline) {
      Thread.sleep(50);
      for (ConsumerMonitor monitor : List.copyOf(members)) {
        if (monitor.busyPartitions().isEmpty()) {
          members.remove(monitor);
          // The connector goes on polling, and Kafka allows that only with a subscription.
          onPollingThread(
              monitor,
              consumer -> {
                consumer.unsubscribe();
                consumer.subscribe(NO_TOPIC);
              });
        }
      }
    }
    workers.forEach(StageWorker::abandon);
    context.timeLimit().close();
  }

  private List<ConsumerMonitor> monitors() {
    return connection.monitors().stream().filter(one -> byChannel.containsKey(one.name)).toList();
  }

  private void review(ConsumerMonitor monitor) {
    StageWorker worker = requireNonNull(byChannel.get(monitor.name));
    onPollingThread(
        monitor,
        consumer ->
            monitor.review(consumer).forEach(loss -> worker.accept(loss, () -> true, () -> {})));
  }

  private void onPollingThread(
      ConsumerMonitor monitor,
      Consumer<org.apache.kafka.clients.consumer.Consumer<Object, Object>> action) {
    channels
        .getConsumers(monitor.name)
        .forEach(
            consumer ->
                consumer
                    .runOnPollingThread(action)
                    .subscribe()
                    .with(
                        done -> {},
                        failure ->
                            LOG.debugf(
                                "The %s consumer cannot be used: %s", monitor.name, failure)));
  }
}
