package capa.service.tracker;

import capa.runtime.DeadLetter;
import capa.runtime.KafkaClients;
import capa.runtime.Topic;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;

/** A tracker's Kafka producer. A write that fails throws the client's own exception. */
final class TrackerProducer implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(TrackerProducer.class);

  private final String prefix;
  private final KafkaProducer<byte[], byte[]> producer;
  private final TrackerMeters meters;

  TrackerProducer(KafkaClients clients, TrackerMeters meters) {
    prefix = clients.prefix();
    producer = clients.producer();
    this.meters = meters;
  }

  static <T> T await(CompletableFuture<T> write) {
    try {
      return write.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e.getCause());
    }
  }

  String prefix() {
    return prefix;
  }

  String name(Topic topic) {
    return topic.named(prefix);
  }

  CompletableFuture<RecordMetadata> send(ProducerRecord<byte[], byte[]> record) {
    CompletableFuture<RecordMetadata> write = new CompletableFuture<>();
    producer.send(
        record,
        (place, failure) -> {
          if (failure == null) {
            write.complete(place);
          } else {
            write.completeExceptionally(failure);
          }
        });
    return write;
  }

  /** Returns once all in-sync replicas have the record. */
  RecordMetadata write(ProducerRecord<byte[], byte[]> record) {
    return await(send(record));
  }

  /** Keeps an unreadable record as a dead letter. */
  void deadLetter(ConsumerRecord<byte[], byte[]> record, String cause) {
    LOG.warnf(
        "Offset %d of %s-%d is unreadable, and goes to the dead letters",
        record.offset(), record.topic(), record.partition());
    // Each write is awaited here, since a second from the producer's own thread could block it.
    await(
        DeadLetter.keep(
            record,
            prefix,
            GroupMember.NAME,
            cause,
            kept -> CompletableFuture.runAsync(() -> write(kept), Runnable::run)));
    meters.deadLettered();
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
