package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.runtime.Cluster;
import capa.runtime.DeadLetter;
import capa.runtime.DiskBudget;
import capa.runtime.HeaderNames;
import capa.runtime.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The four services as four processes on one broker, used as other systems would. */
class SeparateServicesIT {
  private static final String TRACE = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01";

  @TempDir private static Path folder;
  private static TestBroker broker;
  private static Fleet fleet;
  private static Map<String, Child> services;
  private static KafkaAccess access;
  private static KafkaProducer<byte[], byte[]> producer;
  private static Tap reports;

  @BeforeAll
  static void start() {
    broker = TestBroker.start(folder);
    fleet = new Fleet(folder, broker.address(), Map.of());
    services = fleet.startPipeline();
    access = KafkaAccess.plain(broker.address());
    producer = access.producer();
    reports = new Tap(access, Topic.REPORTS);
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable part : Arrays.asList(reports, producer, fleet, broker)) {
      if (part != null) {
        part.close();
      }
    }
  }

  @Test
  void aBareScenarioIsAnsweredAndEveryMessageIsAsDocumented() {
    publish(Scenes.example("bare", ""));
    assertThat(report("bare").at("/crb/trace").asDouble())
        .isCloseTo(Scenes.EXAMPLE_TRACE, withinPercentage(1e-3));
    for (Topic topic : List.of(Topic.GEOMETRY, Topic.INTEGRALS, Topic.DESIGNS, Topic.REPORTS)) {
      try (Tap tap = new Tap(access, topic)) {
        Documents.assertAsDocumented(tap.withKey("bare"));
      }
    }
  }

  @Test
  void cloudEventsInBothModesCarryTheirContextToTheReport() {
    publish(
        Scenes.small("binary", 1),
        "ce_specversion",
        "1.0",
        "ce_id",
        "first",
        "ce_source",
        "/lab",
        "ce_type",
        "scenario",
        "traceparent",
        TRACE,
        "REPLY_TOPIC",
        "elsewhere");
    publish(
        "{\"specversion\":\"1.0\",\"id\":\"second\",\"source\":\"/lab\",\"type\":\"scenario\",\"traceparent\":\""
            + TRACE
            + "\",\"data\":"
            + Scenes.small("structured", 1)
            + "}",
        "content-type",
        "application/cloudevents+json");
    Map.of("binary", "first", "structured", "second")
        .forEach(
            (id, correlation) -> {
              assertThat(report(id).path("status").asText()).isEqualTo("ok");
              assertThat(HeaderNames.text(reports.withKey(id).headers(), "correlation-id"))
                  .isEqualTo(correlation);
              assertThat(HeaderNames.text(reports.withKey(id).headers(), "traceparent"))
                  .isEqualTo(TRACE);
            });
  }

  @Test
  void rubbishIsKeptWholeAndCanBeListedAndReplayed() {
    byte[] noise = new byte[1_500_000];
    new Random(1).nextBytes(noise);
    List<byte[]> rubbish =
        Arrays.asList(
            noise,
            Arrays.copyOf(noise, 99),
            bytes("{\"id\": "),
            bytes("null"),
            bytes("[".repeat(20_000)),
            null,
            new byte[0],
            bytes("{\"specversion\":\"1.0\"}"));
    rubbish.forEach(
        value -> producer.send(new ProducerRecord<>(access.name(Topic.SCENARIOS), value)));
    producer.send(
        new ProducerRecord<>(
            access.name(Topic.INTEGRALS), bytes("future"), bytes("{\"version\":2}")));
    IntStream.range(0, 20).forEach(i -> publish(Scenes.small("after" + i, i)));
    IntStream.range(0, 20)
        .forEach(i -> assertThat(report("after" + i).path("status").asText()).isEqualTo("ok"));
    assertThat(report("future").path("status").asText()).isEqualTo("failed");

    try (Tap letters = new Tap(access, Topic.DEAD_LETTERS)) {
      assertThat(letters.await(rubbish.size(), record -> record.key() == null))
          .allSatisfy(Documents::assertAsDocumented)
          .extracting(ConsumerRecord::value)
          .containsExactlyInAnyOrderElementsOf(rubbish);
      String name = new DeadLetter(letters.withKey("future")).name();
      assertThat(deadLetters("list", "--json").lines())
          .hasSize(rubbish.size() + 1)
          .anyMatch(
              line ->
                  line.path("name").asText().equals(name)
                      && line.path("stage").asText().equals("optimizer"));
      assertThat(deadLetters("replay", "99:0").status()).isEqualTo(2);
      assertThat(deadLetters("replay", name).status()).isZero();
      assertThat(letters.await(2, record -> Tap.key(record).equals("future")).get(1).value())
          .isEqualTo(bytes("{\"version\":2}"));
    }
    assertThat(services.values()).allMatch(Fleet::isLive);
  }

  @Test
  void runFindsItsOwnReportsAmongOthersWithTheSameId() throws IOException {
    publish(Scenes.small("same", 1));
    report("same");
    String target = "{'position':[1,0,5],'reflection':[1,1]}";
    Path file =
        Files.write(
            folder.resolve("same.jsonl"),
            List.of(
                Scenes.small("same", 400),
                Scenes.example("same", "'targets':[" + target + "," + target + "]"),
                Scenes.small("same", 801)));
    Invocation remote =
        Invocation.of("run", "--json", "--bootstrap-servers", broker.address(), file.toString());
    assertThat(remote.status()).isEqualTo(2);
    assertThat(remote.lines())
        .extracting(line -> line.path("status").asText())
        .containsExactly("ok", "rejected", "ok");
    assertThat(remote.lines())
        .extracting(line -> line.at("/scenario/seed").asInt())
        .containsExactly(400, 0, 801);
    assertThat(
            Invocation.of(
                    "run",
                    "--bootstrap-servers",
                    broker.address(),
                    "--topic-prefix",
                    "other",
                    file.toString())
                .err())
        .contains("other.reports is not on the broker");
  }

  @Test
  void everyMetricThatAlertsAndTheDashboardNameExists() {
    String exposed;
    try (Child tracker = fleet.start("tracker", Map.of("CAPA_TOPIC_PREFIX", "idle"))) {
      exposed =
          Fleet.get(Fleet.url(services.get("optimizer")) + "/q/metrics").body()
              + Fleet.get(Fleet.url(tracker) + "/q/metrics").body();
    }
    String queries =
        Documents.text("deploy/monitoring/alerts.yml")
            + Documents.text("deploy/monitoring/grafana/dashboard.json");
    assertThat(Pattern.compile("(capa|jvm)_\\w+").matcher(queries).results())
        .isNotEmpty()
        .allSatisfy(name -> assertThat(exposed).containsPattern("(?m)^" + name.group() + "[{ ]"));
    for (String probe :
        Documents.yaml("deploy/base/services/patches/deployment.yaml")
            .get(0)
            .findValues("httpGet")
            .stream()
            .map(get -> get.path("path").asText())
            .toList()) {
      assertThat(Fleet.get(Fleet.url(services.get("geometry")) + probe).statusCode())
          .as(probe)
          .isEqualTo(200);
    }
  }

  @Test
  void aServiceWarnsOfATopicThatKeepsRecordsCompressed() {
    try (Cluster cluster = new Cluster(access.settings())) {
      cluster.createTopics("packed", DiskBudget.of(null, 1), true);
      Child.await(() -> "the topics", () -> cluster.topics().contains("packed.scenarios"));
      cluster.configure("packed.scenarios", Map.of("compression.type", "producer"));
    }
    try (Child service = fleet.start("geometry", Map.of("CAPA_TOPIC_PREFIX", "packed"))) {
      Fleet.url(service);
      assertThat(service.out()).contains("compression.type=uncompressed on [packed.scenarios]");
    }
    assertThat(services.get("geometry").out()).doesNotContain("compression.type");
  }

  private static Invocation deadLetters(String action, String argument) {
    return Invocation.of("dead-letters", action, "--bootstrap-servers", broker.address(), argument);
  }

  private static JsonNode report(String id) {
    return Scenes.parse(reports.withKey(id).value());
  }

  private static void publish(String value, String... headers) {
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(access.name(Topic.SCENARIOS), bytes(value));
    for (int i = 0; i < headers.length; i += 2) {
      HeaderNames.put(record.headers(), headers[i], headers[i + 1]);
    }
    producer.send(record);
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }
}
