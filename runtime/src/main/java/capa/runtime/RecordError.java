package capa.runtime;

import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Why a record is not available whole. It travels as a header on a placeholder, which has the
 * record's position and at most its beginning, and is answered like any unreadable message.
 *
 * @param code the error's code in the report
 */
public record RecordError(String code, String message) {
  static final String TOO_LARGE = "too-large";
  static final String LOST = "lost";
  static final String HEADER = "capa-damage";

  /** The error on a placeholder, or on a placeholder's dead letter. */
  public static Optional<RecordError> of(ConsumerRecord<?, ?> record) {
    return Optional.ofNullable(HeaderNames.text(record.headers(), HEADER))
        .map(text -> text.split(": ", 2))
        .filter(parts -> parts.length == 2)
        .map(parts -> new RecordError(parts[0], parts[1]));
  }

  /** An empty placeholder at a position. */
  ConsumerRecord<byte[], byte[]> at(TopicPartition partition, long offset) {
    return at(partition, offset, null, null);
  }

  ConsumerRecord<byte[], byte[]> at(
      TopicPartition partition, long offset, byte @Nullable [] key, byte @Nullable [] value) {
    ConsumerRecord<byte[], byte[]> record =
        new ConsumerRecord<>(partition.topic(), partition.partition(), offset, key, value);
    HeaderNames.put(record.headers(), HEADER, code + ": " + message);
    return record;
  }
}
