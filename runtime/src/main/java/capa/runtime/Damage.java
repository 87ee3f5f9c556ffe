package capa.runtime;

import java.util.Arrays;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * Why a record cannot be had whole. A reader puts this on a stand-in, which has the record's place
 * and at most its beginning, so that it is answered and set aside like any unreadable message.
 *
 * @param code the error's code in the report
 */
public record Damage(String code, String message) {
  static final String TOO_LARGE = "too-large";
  static final String LOST = "lost";

  /** Enough to see whose record it was. */
  static final int KEPT_BYTES = 16 << 10;

  static final String HEADER = "capa-damage";
  private static final int KEPT_HEADERS = 64;

  /** What is wrong with a record, if it is a stand-in or a stand-in's dead letter. */
  public static Optional<Damage> of(ConsumerRecord<?, ?> record) {
    return Optional.ofNullable(HeaderNames.text(record.headers(), HEADER))
        .map(text -> text.split(": ", 2))
        .filter(parts -> parts.length == 2)
        .map(parts -> new Damage(parts[0], parts[1]));
  }

  /** A record's key, value and headers together, as they were when unpacked. */
  static long sizeOf(ConsumerRecord<?, ?> record) {
    long size =
        Math.max(0, record.serializedKeySize()) + Math.max(0L, record.serializedValueSize());
    for (Header header : record.headers()) {
      size += sizeOf(header);
    }
    return size;
  }

  /** The stand-in for a record that is larger than the limit. */
  static ConsumerRecord<byte[], byte[]> cut(ConsumerRecord<byte[], byte[]> record, int limit) {
    Headers headers = new RecordHeaders();
    Arrays.stream(record.headers().toArray())
        .filter(header -> sizeOf(header) <= KEPT_BYTES / 16)
        .limit(KEPT_HEADERS)
        .forEach(headers::add);
    return new Damage(
            TOO_LARGE,
            "The record unpacks to "
                + sizeOf(record)
                + " bytes"
                + (sizeOf(record) > limit ? ", over the limit of " + limit + "." : "."))
        .standIn(
            new TopicPartition(record.topic(), record.partition()),
            record.offset(),
            beginning(record.key()),
            beginning(record.value()),
            headers);
  }

  /** The stand-in for a record of which nothing can be had. */
  ConsumerRecord<byte[], byte[]> at(TopicPartition partition, long offset) {
    return standIn(partition, offset, null, null, new RecordHeaders());
  }

  private ConsumerRecord<byte[], byte[]> standIn(
      TopicPartition partition,
      long offset,
      byte @Nullable [] key,
      byte @Nullable [] value,
      Headers headers) {
    HeaderNames.put(headers, HEADER, code + ": " + message);
    return new ConsumerRecord<>(
        partition.topic(),
        partition.partition(),
        offset,
        System.currentTimeMillis(),
        TimestampType.CREATE_TIME,
        key == null ? -1 : key.length,
        value == null ? -1 : value.length,
        key,
        value,
        headers,
        Optional.empty());
  }

  private static long sizeOf(Header header) {
    return header.key().length() + (header.value() == null ? 0L : header.value().length) + 2;
  }

  private static byte @Nullable [] beginning(byte @Nullable [] bytes) {
    return bytes == null ? null : Arrays.copyOf(bytes, Math.min(bytes.length, KEPT_BYTES));
  }
}
