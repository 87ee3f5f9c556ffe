package capa.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.events.MalformedException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** A record as it arrived: its payload, and the headers that travel on with whatever it causes. */
public final class IncomingRecord {
  private static final int MAX_CARRIED_BYTES = 16 << 10;
  private static final int MAX_ID_BYTES = 256;
  private static final List<String> CONTEXT =
      List.of(
          HeaderNames.CORRELATION_ID,
          "traceparent",
          "tracestate",
          HeaderNames.ORIGIN,
          HeaderNames.SUBMITTED);

  /** The first id in a JSON text, if it has no escapes and so can be taken as it stands. */
  private static final Pattern ID = Pattern.compile("\"id\" ?: ?\"([^\"\\\\]{1,200})\"");

  private static final Pattern MILLISECONDS = Pattern.compile("\\d{1,15}");

  private final ConsumerRecord<byte[], byte[]> record;
  private final Headers carried = new RecordHeaders();
  private int carriedBytes;
  private byte @Nullable [] payload;
  private RecordError problem = new RecordError("malformed", "The message has no value.");

  /**
   * Opens any record without failing.
   *
   * @param entry whether the record begins a piece of work, rather than continues one
   */
  public IncomingRecord(ConsumerRecord<byte[], byte[]> record, boolean entry) {
    this.record = record;
    if (entry) {
      carry(HeaderNames.ORIGIN, position());
      long time = record.timestamp() < 0 ? System.currentTimeMillis() : record.timestamp();
      carry(HeaderNames.SUBMITTED, Long.toString(time));
    }
    // The context goes first, so that no other header can crowd it out.
    CONTEXT.forEach(name -> carry(name, HeaderNames.text(record.headers(), name)));
    Optional<RecordError> error = RecordError.of(record);
    if (error.isPresent()) {
      problem = error.get();
    } else if (record.value() != null) {
      unwrap(entry);
    }
    for (Header header : record.headers()) {
      if (isPublishersOwn(header.key().toLowerCase(Locale.ROOT))) {
        carry(header);
      }
    }
  }

  /** The value without any CloudEvents wrapping, or else a {@link MalformedException}. */
  public byte[] payload() {
    if (payload == null) {
      throw new MalformedException(problem.message());
    }
    return payload;
  }

  /**
   * The record that passes an event on, keyed by its id. A repeat gets the same CloudEvents id.
   *
   * @param variant ends that id, where the work may get several answers that are not repeats
   */
  public ProducerRecord<byte[], byte[]> forward(
      String stage, Topic topic, String prefix, String key, byte[] value, String variant) {
    Headers headers = new RecordHeaders(carried.toArray());
    String origin =
        Objects.requireNonNullElse(HeaderNames.text(carried, HeaderNames.ORIGIN), position());
    CloudEvents.describe(
        headers,
        origin + "/" + topic.eventType() + variant,
        source(prefix, stage),
        topic.eventType());
    return new ProducerRecord<>(topic.named(prefix), null, key.getBytes(UTF_8), value, headers);
  }

  /** The CloudEvents source of the records that a stage forwards. */
  public static String source(String prefix, String stage) {
    return "/" + prefix + "/" + stage;
  }

  int payloadBytes() {
    return payload == null ? 0 : payload.length;
  }

  Headers carried() {
    return carried;
  }

  /** The code of the error for a payload that cannot be had or read. */
  String problemCode() {
    return problem.code();
  }

  /**
   * An id for the report on a message that cannot be read: its key, or where it lay.
   *
   * @param trustText whether an id that is visible in its beginning goes before those
   */
  String fallbackId(boolean trustText) {
    byte[] text = payload != null ? payload : record.value();
    if (trustText && text != null) {
      Matcher id =
          ID.matcher(new String(text, 0, Math.min(text.length, DeadLetter.PREFIX_BYTES), UTF_8));
      if (id.find()) {
        return id.group(1);
      }
    }
    byte[] key = record.key();
    return key != null && key.length > 0 && key.length <= MAX_ID_BYTES
        ? new String(key, UTF_8)
        : position().replace('/', '-');
  }

  /** The time since the work was first published, by this machine's clock. */
  Optional<Duration> age() {
    return Optional.ofNullable(HeaderNames.text(carried, HeaderNames.SUBMITTED))
        .filter(text -> MILLISECONDS.matcher(text).matches())
        .map(
            text ->
                Duration.ofMillis(Math.max(0, System.currentTimeMillis() - Long.parseLong(text))));
  }

  String position() {
    return record.topic() + "/" + record.partition() + "/" + record.offset();
  }

  private void unwrap(boolean entry) {
    try {
      CloudEvents.Content content = CloudEvents.read(record.headers(), record.value());
      Map<String, String> attributes = content.attributes();
      payload = content.data();
      carry("traceparent", attributes.get("traceparent"));
      carry("tracestate", attributes.get("tracestate"));
      carry(HeaderNames.CORRELATION_ID, attributes.get("correlationid"));
      if (entry) {
        carry(HeaderNames.CORRELATION_ID, attributes.get("id"));
      }
    } catch (MalformedException e) {
      problem = new RecordError("malformed", String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      problem = new RecordError("out-of-memory", "The CloudEvent does not fit in the heap.");
    }
  }

  private static boolean isPublishersOwn(String name) {
    return !CONTEXT.contains(name)
        && !name.equals(HeaderNames.CONTENT_TYPE)
        && !name.equals(RecordError.HEADER)
        && !name.startsWith(CloudEvents.HEADER_PREFIX);
  }

  /** The first value offered for a name wins. */
  private void carry(String name, @Nullable String value) {
    if (value != null && carried.lastHeader(name) == null) {
      carry(new RecordHeader(name, value.getBytes(UTF_8)));
    }
  }

  private void carry(Header header) {
    int size = header.key().length() + (header.value() == null ? 0 : header.value().length) + 2;
    if (carriedBytes + size <= MAX_CARRIED_BYTES) {
      carriedBytes += size;
      carried.add(header);
    }
  }
}
