package capa.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.events.Json;
import capa.events.MalformedException;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** The Kafka binding of CloudEvents 1.0: both modes are read, and the binary mode is written. */
final class CloudEvents {
  static final String HEADER_PREFIX = "ce_";

  private static final List<String> ATTRIBUTES =
      List.of("specversion", "id", "source", "type", "correlationid", "traceparent", "tracestate");
  private static final List<String> REQUIRED = ATTRIBUTES.subList(0, 4);
  private static final byte[] SPEC_VERSION = "\"specversion\"".getBytes(UTF_8);
  private static final byte[] SHIFTS = shifts(SPEC_VERSION);

  /** A message's data, with the attributes that capa uses; a bare message has none. */
  record Content(byte[] data, Map<String, String> attributes) {}

  private CloudEvents() {}

  /** Unwraps a message, or throws {@link MalformedException}. */
  static Content read(Headers headers, byte[] value) {
    String contentType = HeaderNames.text(headers, HeaderNames.CONTENT_TYPE);
    if (contentType != null
        && contentType.toLowerCase(Locale.ROOT).startsWith("application/cloudevents")) {
      if (Json.parse(value) instanceof Map<?, ?> event) {
        return structured(event);
      }
      throw new MalformedException("A structured CloudEvent must be one JSON object.");
    }
    if (HeaderNames.text(headers, HEADER_PREFIX + "specversion") != null) {
      return new Content(
          value, attributes(name -> HeaderNames.text(headers, HEADER_PREFIX + name)));
    }
    // Publishers that cannot set headers send the structured form without its content type.
    if (mentionsSpecVersion(value)
        && parseOrNull(value) instanceof Map<?, ?> event
        && event.containsKey("specversion")) {
      return structured(event);
    }
    return new Content(value, Map.of());
  }

  /** Marks a record as a binary-mode event, which leaves its value plain JSON. */
  static void describe(Headers headers, String id, String source, String type) {
    HeaderNames.put(headers, HEADER_PREFIX + "specversion", "1.0");
    HeaderNames.put(headers, HEADER_PREFIX + "id", id);
    HeaderNames.put(headers, HEADER_PREFIX + "source", source);
    HeaderNames.put(headers, HEADER_PREFIX + "type", type);
    HeaderNames.put(headers, HeaderNames.CONTENT_TYPE, "application/json");
  }

  private static Content structured(Map<?, ?> event) {
    Map<String, String> attributes =
        attributes(name -> event.get(name) instanceof String text ? text : null);
    if (event.get("data") instanceof Map<?, ?> object) {
      return new Content(Json.write(object), attributes);
    }
    if (event.get("data") instanceof String text) {
      return new Content(text.getBytes(UTF_8), attributes);
    }
    if (event.get("data_base64") instanceof String text) {
      try {
        return new Content(Base64.getDecoder().decode(text), attributes);
      } catch (IllegalArgumentException e) {
        throw new MalformedException(
            "The CloudEvent's data_base64 is not Base64: " + e.getMessage());
      }
    }
    throw new MalformedException("The CloudEvent has no object in data, and no data_base64.");
  }

  private static Map<String, String> attributes(Function<String, @Nullable String> source) {
    Map<String, String> found = new HashMap<>();
    for (String name : ATTRIBUTES) {
      String value = source.apply(name);
      if (value != null && !value.isEmpty()) {
        found.put(name, value);
      } else if (REQUIRED.contains(name)) {
        throw new MalformedException("The CloudEvent needs the attribute " + name + ", as text.");
      }
    }
    if (!"1.0".equals(found.get("specversion"))) {
      throw new MalformedException("The CloudEvent's specversion must be 1.0.");
    }
    return found;
  }

  /** Searches the bytes in place by Horspool's method, since a message may be tens of megabytes. */
  private static boolean mentionsSpecVersion(byte[] value) {
    int length = SPEC_VERSION.length;
    for (int last = length - 1; last < value.length; last += SHIFTS[value[last] & 0xFF]) {
      if (value[last] == '"'
          && Arrays.equals(value, last + 1 - length, last + 1, SPEC_VERSION, 0, length)) {
        return true;
      }
    }
    return false;
  }

  /** How far the search may move on from each byte. */
  private static byte[] shifts(byte[] pattern) {
    byte[] shifts = new byte[256];
    Arrays.fill(shifts, (byte) pattern.length);
    for (int i = 0; i < pattern.length - 1; i++) {
      shifts[pattern[i]] = (byte) (pattern.length - 1 - i);
    }
    return shifts;
  }

  private static @Nullable Object parseOrNull(byte[] value) {
    try {
      return Json.parse(value);
    } catch (MalformedException e) {
      return null;
    }
  }
}
