package capa.runtime;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;

/**
 * A consumer that no record can stop. A broker's limit counts compressed bytes, so a small batch
 * may unpack to any size. This reader unpacks one record at a time, and gives a {@link Damage}
 * stand-in for one that is too large or cannot be unpacked.
 */
public final class SafeReader implements AutoCloseable {
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<TopicPartition, Long> suspects = new HashMap<>();

  /** Takes a Kafka consumer's settings. */
  public SafeReader(Map<String, ?> settings) {
    Codecs.prepare();
    Map<String, Object> merged = new HashMap<>(settings);
    merged.put("max.poll.records", 1);
    consumer = new KafkaConsumer<>(merged, new Copier(), new Copier());
  }

  /** For everything but polling. */
  public KafkaConsumer<byte[], byte[]> consumer() {
    return consumer;
  }

  /**
   * The next record, if one comes in time.
   *
   * @throws KafkaException after which only a new reader is sure to miss nothing
   */
  public Optional<ConsumerRecord<byte[], byte[]>> next(Duration patience) {
    try {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(patience)) {
        int limit = Topic.of(record.topic()).readableBytes();
        return Optional.of(Damage.sizeOf(record) > limit ? Damage.cut(record, limit) : record);
      }
      return Optional.empty();
    } catch (OutOfMemoryError e) {
      return pass(e);
    } catch (KafkaException e) {
      if (Stream.of(e.getStackTrace())
          .noneMatch(at -> at.getClassName().endsWith(".CompletedFetch"))) {
        throw e;
      }
      return pass(e);
    }
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
  }

  /** Gives up on a record at its second failure, since the first may be another job's doing. */
  private Optional<ConsumerRecord<byte[], byte[]>> pass(Throwable failure) {
    TopicPartition partition = culprit().orElseThrow(() -> new KafkaException(failure));
    long offset = consumer.position(partition);
    consumer.seek(partition, offset + 1);
    Long earlier = suspects.put(partition, offset);
    if (earlier == null || earlier != offset || isHeapShort()) {
      // A poll from elsewhere makes the consumer drop its half-read batch.
      pollInVain();
      consumer.seek(partition, offset);
      return Optional.empty();
    }
    Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
    Damage damage =
        cause instanceof OutOfMemoryError
            ? new Damage(
                Damage.TOO_LARGE, "The record's batch unpacks to more than fits in memory.")
            : new Damage("malformed", "The record cannot be unpacked: " + cause);
    return Optional.of(damage.at(partition, offset));
  }

  /** Kafka names the partition only in the text of the next poll's failure. */
  private Optional<TopicPartition> culprit() {
    String text = pollInVain();
    return consumer.assignment().stream()
        .filter(partition -> text.contains("next record from " + partition + ". "))
        .findFirst();
  }

  /** Polls, puts back whatever comes, and gives the text of any failure. */
  private String pollInVain() {
    try {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ZERO)) {
        consumer.seek(new TopicPartition(record.topic(), record.partition()), record.offset());
      }
      return "";
    } catch (KafkaException | OutOfMemoryError e) {
      String text = String.valueOf(e.getMessage());
      if (!text.contains("next record from ")) {
        throw new KafkaException(e);
      }
      return text;
    }
  }

  /** Whether even a record within the limit might not have fitted. */
  private static boolean isHeapShort() {
    Runtime heap = Runtime.getRuntime();
    long free = heap.maxMemory() - heap.totalMemory() + heap.freeMemory();
    return free < Math.min(heap.maxMemory() / 4, 2L * Topic.DEAD_LETTERS.maxBytes());
  }

  /** Copies no more than the beginning of what will be cut anyway. */
  private static final class Copier implements Deserializer<byte[]> {
    @Override
    public byte[] deserialize(String topic, byte[] data) {
      return data;
    }

    @Override
    public byte[] deserialize(String topic, Headers headers, ByteBuffer data) {
      boolean fits = data.remaining() <= Topic.of(topic).readableBytes();
      byte[] copy = new byte[fits ? data.remaining() : Damage.KEPT_BYTES];
      data.duplicate().get(copy);
      return copy;
    }
  }
}
