package capa.service.console;

import capa.events.TreeWriter;
import capa.runtime.HeaderNames;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * What the index keeps of a report or of a track's step; the rest stays in Kafka.
 *
 * @param request the correlation id of the HTTP request that caused it, if one did
 * @param trace the trace of the bound in m², or NaN if there is none
 */
record RecordSummary(
    String id,
    RecordPosition position,
    @Nullable String request,
    @Nullable String status,
    double trace) {
  static final String REQUEST_PREFIX = "http-";
  private static final int MAX_TEXT = 256;
  private static final JsonFactory JSON = new JsonFactory();

  /** Returns null for a record that is not one of capa's. */
  static @Nullable RecordSummary of(ConsumerRecord<byte[], byte[]> record) {
    String mark = HeaderNames.text(record.headers(), HeaderNames.CORRELATION_ID);
    if (record.value() == null || isLook(record, mark)) {
      return null;
    }
    String id = null;
    String status = null;
    double trace = Double.NaN;
    try (JsonParser parser = JSON.createParser(record.value())) {
      parser.nextToken();
      // The bulk of a report comes after its trace, and is never parsed.
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        JsonToken value = parser.nextToken();
        if (name.equals("id") && value == JsonToken.VALUE_STRING) {
          id = parser.getText();
        } else if (name.equals("status") && parser.getTextLength() < MAX_TEXT) {
          status = parser.getText().intern();
        } else if (name.equals("crb") && id != null && status != null) {
          if ("trace".equals(parser.nextFieldName()) && parser.nextToken().isNumeric()) {
            trace = parser.getDoubleValue();
          }
          break;
        }
        parser.skipChildren();
      }
    } catch (IOException e) {
      return null;
    }
    boolean ours = mark != null && mark.startsWith(REQUEST_PREFIX) && mark.length() < MAX_TEXT;
    return id == null || id.length() > MAX_TEXT
        ? null
        : new RecordSummary(
            id,
            new RecordPosition(record.timestamp(), record.partition(), record.offset()),
            ours ? mark : null,
            status,
            trace);
  }

  /** A loop's own reports come dozens a second, and are seen through its track. */
  private static boolean isLook(ConsumerRecord<byte[], byte[]> record, @Nullable String mark) {
    return mark != null && mark.startsWith("look/") && record.topic().endsWith(".reports");
  }

  String written() {
    return Instant.ofEpochMilli(position.time()).toString();
  }

  Map<String, Object> toTree(String collection) {
    return TreeWriter.object(
        "id",
        id,
        "status",
        status,
        "written",
        written(),
        "trace",
        Double.isNaN(trace) ? null : trace,
        "location",
        Query.location(collection, id));
  }
}
