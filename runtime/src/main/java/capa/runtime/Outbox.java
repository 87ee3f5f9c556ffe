package capa.runtime;

import io.smallrye.mutiny.Uni;
import io.smallrye.reactive.messaging.MutinyEmitter;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.eclipse.microprofile.reactive.messaging.OnOverflow;
import org.jboss.logging.Logger;

/** The process's one way out to Kafka. */
@Singleton
public class Outbox {
  private static final Logger LOG = Logger.getLogger(Outbox.class);

  /** Longer than the producer takes to give up, so that only a dead producer is this silent. */
  private static final Duration SILENCE = Duration.ofMinutes(10);

  private final MutinyEmitter<ProducerRecord<byte[], byte[]>> emitter;
  private volatile boolean stalled;

  /**
   * Quarkus's own scheduler keeps a cancelled timer until it is due, which would be one for each
   * recent message.
   */
  private final ScheduledThreadPoolExecutor clock = DaemonThreads.clock("outbox-silence");

  // Callers bound their own unwritten records.
  Outbox(
      @Channel("outbox") @OnOverflow(OnOverflow.Strategy.UNBOUNDED_BUFFER)
          MutinyEmitter<ProducerRecord<byte[], byte[]>> emitter) {
    this.emitter = emitter;
  }

  /**
   * Writes a record, trying for as long as it takes.
   *
   * @return completes once all in-sync replicas have it, and fails only with {@link
   *     RecordTooLargeException}
   */
  public CompletableFuture<Void> write(ProducerRecord<byte[], byte[]> record) {
    return Uni.createFrom()
        .deferred(() -> emitter.send(record))
        .ifNoItem()
        .after(SILENCE)
        .on(clock)
        .fail()
        .onFailure(Outbox::isWorthRetrying)
        .invoke(
            failure -> {
              stalled |= failure instanceof io.smallrye.mutiny.TimeoutException;
              LOG.warnf("Cannot write to %s; trying again: %s", record.topic(), failure);
            })
        .onFailure(Outbox::isWorthRetrying)
        .retry()
        .withBackOff(Duration.ofMillis(200), Duration.ofSeconds(10))
        .indefinitely()
        .subscribeAsCompletionStage();
  }

  boolean stalled() {
    return stalled;
  }

  private static boolean isWorthRetrying(Throwable failure) {
    return !(failure instanceof RecordTooLargeException);
  }
}
