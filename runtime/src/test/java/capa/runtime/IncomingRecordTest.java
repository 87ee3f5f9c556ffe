package capa.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import capa.events.Events;
import capa.events.MalformedException;
import capa.events.Report;
import capa.events.ScenarioReader;
import capa.events.Submission;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IncomingRecordTest {
  private static final String TRACE = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01";
  private static final String EVENT =
      "\"specversion\":\"1.0\",\"id\":\"e1\",\"source\":\"/lab\",\"type\":\"t\"";
  private static final Stage GEOMETRY =
      new Stage(
          "geometry",
          Topic.SCENARIOS,
          Topic.GEOMETRY,
          payload -> {
            Submission submission = ScenarioReader.read(payload);
            return Job.refused(submission.rejection(), submission.malformed());
          });

  @Test
  void thePublishersHeadersSurviveEveryHop() {
    ConsumerRecord<byte[], byte[]> first =
        record(
            "{}",
            "traceparent",
            TRACE,
            "Correlation-ID",
            "c",
            "team",
            "radar",
            "capa-origin",
            "forged");
    ConsumerRecord<byte[], byte[]> second = record("{}");
    forward(first, true).forEach(second.headers()::add);
    Headers last = forward(second, false);
    assertThat(HeaderNames.text(last, "traceparent")).isEqualTo(TRACE);
    assertThat(HeaderNames.text(last, "correlation-id")).isEqualTo("c");
    assertThat(HeaderNames.text(last, "team")).isEqualTo("radar");
    assertThat(HeaderNames.text(last, "capa-origin")).isEqualTo("capa.scenarios/2/7");
    assertThat(last).extracting(Header::key).doesNotHaveDuplicates();
  }

  @Test
  void largeHeadersCannotCrowdOutTheCorrelationId() {
    Headers headers = forward(record("{}", "big", "x".repeat(16_380), "correlation-id", "c"), true);
    assertThat(HeaderNames.text(headers, "correlation-id")).isEqualTo("c");
    assertThat(headers.lastHeader("big")).isNull();
  }

  @Test
  void aBinaryEventsIdIsTheCorrelationIdUnlessOneIsGiven() {
    ConsumerRecord<byte[], byte[]> record =
        record("{}", "ce_specversion", "1.0", "ce_id", "e1", "ce_source", "/lab", "ce_type", "t");
    assertThat(HeaderNames.text(forward(record, true), "correlation-id")).isEqualTo("e1");
    HeaderNames.put(record.headers(), "ce_correlationid", "c");
    assertThat(HeaderNames.text(forward(record, true), "correlation-id")).isEqualTo("c");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"data\":{\"a\":1}",
        "\"data\":\"{\\\"a\\\":1}\"",
        "\"data_base64\":\"eyJhIjoxfQ==\""
      })
  void aStructuredEventIsUnwrappedWithOrWithoutItsContentType(String data) {
    String text = "{" + EVENT + ",\"traceparent\":\"" + TRACE + "\"," + data + "}";
    for (ConsumerRecord<byte[], byte[]> record :
        List.of(
            record(text),
            record(text, "Content-Type", "application/cloudevents+json; charset=UTF-8"))) {
      assertThat(new IncomingRecord(record, true).payload()).asString(UTF_8).isEqualTo("{\"a\":1}");
      assertThat(HeaderNames.text(forward(record, true), "traceparent")).isEqualTo(TRACE);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[]",
        "{",
        "{\"specversion\":\"1.0\",\"data\":{}}",
        "{" + EVENT + "}",
        "{" + EVENT + ",\"data_base64\":\"*\"}"
      })
  void aMalformedEventIsUnreadable(String text) {
    IncomingRecord envelope =
        new IncomingRecord(record(text, "content-type", "application/cloudevents+json"), true);
    assertThatThrownBy(envelope::payload).isInstanceOf(MalformedException.class);
  }

  @Test
  void aScenarioThatOnlyMentionsSpecversionIsBare() {
    for (String text : List.of("{\"id\":\"specversion\"}", "id: \"specversion\"")) {
      assertThat(new IncomingRecord(record(text), true).payload()).asString(UTF_8).isEqualTo(text);
    }
  }

  @Property(tries = 300, seed = "1")
  void anyBytesGetAReportAndComeBackWholeFromTheDeadLetters(
      @ForAll byte[] key, @ForAll byte[] value, @ForAll byte[] header) {
    ConsumerRecord<byte[], byte[]> record =
        new ConsumerRecord<>("capa.scenarios", 2, 7, key, value);
    record.headers().add("content-type", header).add("empty", null);
    Report report = (Report) GEOMETRY.read(new IncomingRecord(record, true)).run();
    assertThat(Events.decode(Events.encode(report), Report.class).errors()).isNotEmpty();

    ProducerRecord<byte[], byte[]> kept = DeadLetter.of(record, "capa", "geometry", "cause");
    ConsumerRecord<byte[], byte[]> stored =
        new ConsumerRecord<>(kept.topic(), 0, 0, kept.key(), kept.value());
    kept.headers().forEach(stored.headers()::add);
    DeadLetter letter = new DeadLetter(stored);
    assertThat(letter.origin()).isEqualTo("capa.scenarios/2/7");
    assertThat(letter.original().key()).isEqualTo(key);
    assertThat(letter.original().value()).isEqualTo(value);
    assertThat(letter.original().headers()).containsExactlyElementsOf(record.headers());
  }

  private static Headers forward(ConsumerRecord<byte[], byte[]> record, boolean entry) {
    return new IncomingRecord(record, entry)
        .forward("geometry", Topic.GEOMETRY, "capa", "a", new byte[0], "")
        .headers();
  }

  private static ConsumerRecord<byte[], byte[]> record(String value, String... headers) {
    ConsumerRecord<byte[], byte[]> record =
        new ConsumerRecord<>("capa.scenarios", 2, 7, null, value.getBytes(UTF_8));
    for (int i = 0; i < headers.length; i += 2) {
      HeaderNames.put(record.headers(), headers[i], headers[i + 1]);
    }
    return record;
  }
}
