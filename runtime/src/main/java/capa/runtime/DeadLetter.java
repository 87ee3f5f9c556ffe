package capa.runtime;

import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** An unreadable record: its key, value and headers untouched, with its origin and cause beside. */
public final class DeadLetter {
  private static final String PREFIX = "capa-dead-";
  private static final int MAX_CAUSE = 2000;

  /** This much of a record is enough to see whose it was. */
  static final int PREFIX_BYTES = 16 << 10;

  private final ConsumerRecord<byte[], byte[]> stored;

  /** Reads a record of the dead-letter topic. */
  public DeadLetter(ConsumerRecord<byte[], byte[]> stored) {
    this.stored = stored;
  }

  /**
   * Writes a record's dead letter. If the topic refuses it as too large, only its beginning is
   * kept, since a failure here would stop its reader for good.
   */
  public static CompletableFuture<Void> keep(
      ConsumerRecord<byte[], byte[]> record,
      String prefix,
      String stage,
      String cause,
      Function<ProducerRecord<byte[], byte[]>, CompletableFuture<Void>> outbox) {
    return RecordError.orIfTooLarge(
        outbox.apply(of(record, prefix, stage, cause)),
        () -> outbox.apply(of(truncated(record), prefix, stage, cause)));
  }

  /** The record to write in order to keep {@code original}. */
  static ProducerRecord<byte[], byte[]> of(
      ConsumerRecord<byte[], byte[]> original, String prefix, String stage, String cause) {
    Headers headers = ownHeaders(original);
    HeaderNames.put(headers, PREFIX + "topic", original.topic());
    HeaderNames.put(headers, PREFIX + "partition", Integer.toString(original.partition()));
    HeaderNames.put(headers, PREFIX + "offset", Long.toString(original.offset()));
    HeaderNames.put(headers, PREFIX + "stage", stage);
    HeaderNames.put(
        headers, PREFIX + "cause", cause.substring(0, Math.min(cause.length(), MAX_CAUSE)));
    return new ProducerRecord<>(
        Topic.DEAD_LETTERS.named(prefix), null, original.key(), original.value(), headers);
  }

  /** Where it lies among the dead letters, as {@code partition:offset}. */
  public String name() {
    return stored.partition() + ":" + stored.offset();
  }

  public String topic() {
    return detail("topic");
  }

  /** Where it lay, as {@code topic/partition/offset}. */
  public String origin() {
    return topic() + "/" + detail("partition") + "/" + detail("offset");
  }

  public String stage() {
    return detail("stage");
  }

  public String cause() {
    return detail("cause");
  }

  public Instant time() {
    return Instant.ofEpochMilli(stored.timestamp());
  }

  /** Whether it holds all of its record, without which a replay is of no use. */
  public boolean isWhole() {
    return RecordError.of(stored).isEmpty();
  }

  /** The record as its publisher sent it. */
  public ProducerRecord<byte[], byte[]> original() {
    return new ProducerRecord<>(topic(), null, stored.key(), stored.value(), ownHeaders(stored));
  }

  private static ConsumerRecord<byte[], byte[]> truncated(ConsumerRecord<byte[], byte[]> record) {
    return new RecordError(RecordError.TOO_LARGE, "The record is too large to be kept whole.")
        .at(
            record.topic(),
            record.partition(),
            record.offset(),
            prefix(record.key()),
            prefix(record.value()));
  }

  private static byte @Nullable [] prefix(byte @Nullable [] bytes) {
    return bytes == null ? null : Arrays.copyOf(bytes, Math.min(bytes.length, PREFIX_BYTES));
  }

  private String detail(String name) {
    return Objects.requireNonNullElse(HeaderNames.text(stored.headers(), PREFIX + name), "");
  }

  private static Headers ownHeaders(ConsumerRecord<byte[], byte[]> record) {
    return new RecordHeaders(
        Arrays.stream(record.headers().toArray())
            .filter(header -> !header.key().startsWith(PREFIX))
            .toArray(Header[]::new));
  }
}
