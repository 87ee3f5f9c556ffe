package capa.runtime;

import io.smallrye.mutiny.Uni;
import io.smallrye.reactive.messaging.MutinyEmitter;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.eclipse.microprofile.reactive.messaging.OnOverflow;
import org.jboss.logging.Logger;

/** The outgoing channel, through which all of a process's stages write. */
@Singleton
public class Outbox {
  private static final Logger LOG = Logger.getLogger(Outbox.class);

  static final String CHANNEL = "outbox";

  private final MutinyEmitter<ProducerRecord<byte[], byte[]>> emitter;
  private final Map<Unwritten, Long> waitingSince = new ConcurrentHashMap<>();

  /** A pending write, which is equal only to itself. */
  private static final class Unwritten {
    private final String topic;

    Unwritten(String topic) {
      this.topic = topic;
    }
  }

  // Callers bound their own unwritten records.
  Outbox(
      @Channel(CHANNEL) @OnOverflow(OnOverflow.Strategy.UNBOUNDED_BUFFER)
          MutinyEmitter<ProducerRecord<byte[], byte[]>> emitter) {
    this.emitter = emitter;
  }

  /**
   * Writes a record, trying for as long as it takes.
   *
   * @return completes once all in-sync replicas have it, and fails only if it is too large
   */
  public CompletableFuture<Void> write(ProducerRecord<byte[], byte[]> record) {
    Unwritten write = new Unwritten(record.topic());
    waitingSince.put(write, System.nanoTime());
    return Uni.createFrom()
        .deferred(() -> emitter.send(record))
        .onFailure(Outbox::isWorthRetrying)
        .invoke(failure -> LOG.warnf("Cannot write to %s; trying again: %s", write.topic, failure))
        .onFailure(Outbox::isWorthRetrying)
        .retry()
        .withBackOff(Duration.ofMillis(200), Duration.ofSeconds(10))
        .indefinitely()
        .onTermination()
        .invoke(() -> waitingSince.remove(write))
        .subscribeAsCompletionStage();
  }

  /** The topic of a write that has waited for longer than this, if one has. */
  Optional<String> blockedFor(Duration maxWait) {
    return waitingSince.entrySet().stream()
        .filter(write -> System.nanoTime() - write.getValue() > maxWait.toNanos())
        .map(write -> write.getKey().topic)
        .findFirst();
  }

  private static boolean isWorthRetrying(Throwable failure) {
    return !(failure instanceof RecordTooLargeException
        || failure instanceof RecordBatchTooLargeException);
  }
}
