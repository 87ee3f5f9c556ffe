package capa.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** The record headers that capa reads and writes. All of their values are UTF-8 text. */
public final class HeaderNames {
  /** The publisher's own identifier, which comes back on the report. */
  public static final String CORRELATION_ID = "correlation-id";

  /** {@code topic/partition/offset} of the record that began the work. */
  public static final String ORIGIN = "capa-origin";

  /** That record's timestamp, in milliseconds since the epoch. */
  public static final String SUBMITTED = "capa-submitted";

  /** On a look's report: the topic on which its echo will not wait behind other observations. */
  public static final String ECHO_TOPIC = "capa-echo-topic";

  static final String CONTENT_TYPE = "content-type";

  private HeaderNames() {}

  /** The last value of a header, whatever the case of its name. */
  public static @Nullable String text(Headers headers, String name) {
    String found = null;
    for (Header header : headers) {
      if (header.key().equalsIgnoreCase(name) && header.value() != null) {
        found = new String(header.value(), UTF_8);
      }
    }
    return found;
  }

  /** Replaces every value of a header. */
  public static void put(Headers headers, String name, String value) {
    headers.remove(name).add(name, value.getBytes(UTF_8));
  }
}
