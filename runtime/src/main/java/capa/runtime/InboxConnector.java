package capa.runtime;

import io.quarkus.runtime.ShutdownEvent;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.subscription.MultiEmitter;
import io.smallrye.reactive.messaging.connector.InboundConnector;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Provider;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Flow;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.eclipse.microprofile.reactive.messaging.spi.Connector;

/**
 * Feeds a Reactive Messaging channel from an {@link Inbox}, one record for each that its handler
 * asks for. SmallRye's own Kafka connector, which does the writing, cannot get past a record that
 * fails to unpack, and skips in silence what retention has removed.
 */
@ApplicationScoped
@Connector("capa-inbox")
class InboxConnector implements InboundConnector {
  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration SESSION_TIMEOUT = Duration.ofSeconds(10);

  private final Connection connection;

  /** They cannot be made before the channels are. */
  private final Provider<Workers> workers;

  private final List<Listener> listeners = new CopyOnWriteArrayList<>();

  InboxConnector(Connection connection, Provider<Workers> workers) {
    this.connection = connection;
    this.workers = workers;
  }

  @Override
  public Flow.Publisher<? extends Message<?>> getPublisher(Config channel) {
    String name = channel.getValue("channel-name", String.class);
    Topic topic = Topic.of(channel.getValue("topic", String.class));
    return Multi.createFrom()
        .<Message<Inbox.Letter>>emitter(
            emitter -> {
              Runnable listen =
                  () -> {
                    Vitals vitals = connection.watch(name, List.of(topic));
                    vitals.include(() -> workers.get().problem(name));
                    listeners.add(
                        connection.listen(vitals, wanted -> feed(vitals, emitter, wanted)));
                  };
              if (name.endsWith(Topic.LONG)) {
                connection.whenLaneOpens(topic, listen);
              } else {
                listen.run();
              }
            });
  }

  /** After the workers have drained, so that their last answers are committed. */
  void stop(@Observes @Priority(Integer.MAX_VALUE - 1) ShutdownEvent event) {
    listeners.forEach(Listener::stop);
    listeners.forEach(Listener::awaitEnd);
  }

  private void feed(
      Vitals vitals, MultiEmitter<? super Message<Inbox.Letter>> emitter, BooleanSupplier wanted) {
    Thread thread = Thread.currentThread();
    emitter.onRequest(count -> LockSupport.unpark(thread));
    try (Inbox inbox =
        new Inbox(
            connection.clients(),
            vitals,
            CooperativeStickyAssignor.class,
            SESSION_TIMEOUT,
            gained -> {})) {
      long polled = System.nanoTime();
      while (wanted.getAsBoolean()) {
        if (emitter.requested() > 0) {
          inbox.next(POLL).ifPresent(letter -> emitter.emit(Message.of(letter)));
          polled = System.nanoTime();
        } else if (System.nanoTime() - polled < POLL.toNanos()) {
          LockSupport.parkNanos(POLL.toNanos());
        } else {
          inbox.stayInGroup();
          polled = System.nanoTime();
        }
      }
    }
  }
}
