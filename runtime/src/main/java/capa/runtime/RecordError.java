package capa.runtime;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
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

  /** A write, or another in its place if the topic refuses the record as too large. */
  static CompletableFuture<Void> orIfTooLarge(
      CompletableFuture<Void> write, Supplier<CompletableFuture<Void>> instead) {
    return write.exceptionallyCompose(
        failure -> {
          Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
          return cause instanceof RecordTooLargeException
                  || cause instanceof RecordBatchTooLargeException
              ? instead.get()
              : write;
        });
  }

  /** A placeholder at a position. */
  ConsumerRecord<byte[], byte[]> at(
      String topic, int partition, long offset, byte @Nullable [] key, byte @Nullable [] value) {
    ConsumerRecord<byte[], byte[]> record =
        new ConsumerRecord<>(topic, partition, offset, key, value);
    HeaderNames.put(record.headers(), HEADER, code + ": " + message);
    return record;
  }
}
