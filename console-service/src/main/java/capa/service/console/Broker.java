package capa.service.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.runtime.BrokerException;
import capa.runtime.HeaderNames;
import capa.runtime.LoopClients;
import capa.runtime.SafeReader;
import capa.runtime.Topic;
import capa.testbed.SimulatedRun;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** The console's Kafka clients. It joins no group, so every replica sees every record. */
final class Broker implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofSeconds(10);

  private final Map<String, Object> settings;
  private final String prefix;
  private @Nullable KafkaProducer<byte[], byte[]> producer;

  Broker(Map<String, Object> settings, String prefix) {
    this.settings = settings;
    this.prefix = prefix;
  }

  String name(Topic topic) {
    return topic.named(prefix);
  }

  /** Returns once the broker has the record, with the mark that its answer will carry. */
  String publish(Topic topic, String id, byte[] value) throws InterruptedException {
    if (value.length > topic.maxBytes()) {
      throw Refusal.tooLarge(topic.maxBytes());
    }
    String request = Summary.REQUEST_PREFIX + UUID.randomUUID();
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(name(topic), id.getBytes(UTF_8), value);
    HeaderNames.put(record.headers(), HeaderNames.CORRELATION_ID, request);
    try {
      producer().send(record).get();
    } catch (ExecutionException | KafkaException e) {
      throw Refusal.unavailable(explain(e));
    }
    return request;
  }

  SafeReader reader(Map<String, Object> tuning) {
    Map<String, Object> merged = known(ConsumerConfig.configNames());
    merged.remove("group.id");
    merged.putIfAbsent("metadata.max.age.ms", LoopClients.METADATA_AGE.toMillis());
    merged.putAll(
        Map.of(
            "enable.auto.commit",
            false,
            "allow.auto.create.topics",
            false,
            "auto.offset.reset",
            "earliest",
            "isolation.level",
            "read_committed",
            "fetch.max.bytes",
            4 << 20,
            "default.api.timeout.ms",
            (int) PATIENCE.toMillis()));
    merged.putAll(tuning);
    return new SafeReader(merged);
  }

  SimulatedRun simulatedRun(Duration patience) {
    return new SimulatedRun(settings, prefix, patience);
  }

  String explain(Throwable failure) {
    return String.valueOf(
        BrokerException.explain(String.valueOf(settings.get("bootstrap.servers")), failure)
            .getMessage());
  }

  @Override
  public synchronized void close() {
    if (producer != null) {
      producer.close(Duration.ofSeconds(1));
    }
  }

  private synchronized KafkaProducer<byte[], byte[]> producer() {
    if (producer == null) {
      Map<String, Object> merged = known(ProducerConfig.configNames());
      int millis = (int) PATIENCE.toMillis();
      merged.putAll(
          Map.of(
              "linger.ms",
              0,
              "max.request.size",
              Topic.DEAD_LETTERS.maxBytes(),
              "buffer.memory",
              2L * Topic.DEAD_LETTERS.maxBytes(),
              "max.block.ms",
              millis,
              "request.timeout.ms",
              millis,
              "delivery.timeout.ms",
              millis));
      producer = new KafkaProducer<>(merged, new ByteArraySerializer(), new ByteArraySerializer());
    }
    return producer;
  }

  private Map<String, Object> known(Set<String> names) {
    Map<String, Object> known = new HashMap<>(settings);
    known.keySet().retainAll(names);
    return known;
  }
}
