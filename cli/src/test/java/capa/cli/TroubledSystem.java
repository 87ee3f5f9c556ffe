package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import capa.events.Events;
import capa.events.Report;
import capa.runtime.DeadLetter;
import capa.runtime.KafkaClients;
import capa.runtime.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** One {@code capa up} in a small heap for a class of tests, and ways to trouble it. */
abstract class TroubledSystem {
  static final int HEAP_MIB = 400;

  @TempDir static Path folder;
  static Child system;
  static String http;
  static KafkaAccess access;
  static KafkaProducer<byte[], byte[]> producer;
  static Admin admin;

  @BeforeAll
  static void start() throws IOException {
    system =
        Child.withoutExecutableTemporaryFolder(
            folder,
            Map.of("CAPA_WARM_UP", "false", "CAPA_WORKERS", "1", "CAPA_STALL_LIMIT", "2s"),
            List.of("-Xmx" + HEAP_MIB + "m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"),
            "up",
            "--port=0",
            "--kafka-port=0",
            "--data=" + folder.resolve("data"));
    String out = system.awaitOutput("is up").out();
    http = out.replaceFirst("(?s).*HTTP +(\\S+).*", "$1");
    access = KafkaAccess.plain(out.replaceFirst("(?s).*Kafka +(\\S+).*", "$1"));
    producer = access.producer();
    admin = Admin.create(Map.copyOf(access.settings()));
  }

  @AfterAll
  static void stop() {
    try (Child process = system) {
      producer.close(Duration.ZERO);
      admin.close(Duration.ZERO);
    }
  }

  static void everythingWorks(String id) {
    assertThat(Walk.start(access, id, 3e9, 1, Duration.ZERO).join()).hasSize(1);
    assertThat(get("/api/tracks/" + id + "?wait=20").statusCode()).isEqualTo(200);
  }

  /** Any new member of its group does that. This one takes none of its partitions. */
  static void makeTheTrackerRestore() {
    try (KafkaConsumer<byte[], byte[]> visitor =
        new KafkaClients(access.settings(), access.prefix())
            .consumer(Map.of("group.id", "capa-tracker"))) {
      visitor.subscribe(List.of(access.name(Topic.GEOMETRY)));
      Child.await(
          () -> "a rebalance",
          () -> {
            visitor.poll(Duration.ofMillis(20));
            return !visitor.assignment().isEmpty();
          });
    }
  }

  static void grow(Topic... topics) throws Exception {
    admin
        .createPartitions(
            Stream.of(topics)
                .collect(Collectors.toMap(access::name, topic -> NewPartitions.increaseTo(12))))
        .all()
        .get();
  }

  static void awaitLetter(String cause) {
    try (Tap letters = new Tap(access, Topic.DEAD_LETTERS)) {
      letters.await(1, record -> new DeadLetter(record).cause().contains(cause));
    }
  }

  static JsonNode first(Topic topic, String key) {
    return first(topic, key, any -> true);
  }

  static JsonNode first(Topic topic, String key, Predicate<JsonNode> wanted) {
    Predicate<ConsumerRecord<byte[], byte[]>> keyed = record -> Tap.key(record).equals(key);
    try (Tap tap = new Tap(access, topic)) {
      return Scenes.parse(
          tap.await(1, keyed.and(record -> wanted.test(Scenes.parse(record.value()))))
              .get(0)
              .value());
    }
  }

  static String code(JsonNode answer) {
    return answer.at("/errors/0/code").asText();
  }

  static ProducerRecord<byte[], byte[]> report(String id) {
    return new ProducerRecord<>(
        access.name(Topic.REPORTS),
        0,
        id.getBytes(UTF_8),
        Events.encode(Report.rejected(id, List.of())));
  }

  static ProducerRecord<byte[], byte[]> record(Topic topic, String key, String value) {
    return new ProducerRecord<>(access.name(topic), key.getBytes(UTF_8), value.getBytes(UTF_8));
  }

  static KafkaProducer<byte[], byte[]> producer(String setting, String value) {
    String ample = Integer.toString(2 * HEAP_MIB << 20);
    return new KafkaAccess(
            Map.of(
                "bootstrap.servers",
                servers(),
                "max.request.size",
                ample,
                "buffer.memory",
                ample,
                setting,
                value),
            access.prefix())
        .producer();
  }

  static String servers() {
    return access.settings().get("bootstrap.servers");
  }

  static double metric(String series) {
    return Fleet.metric(http, series);
  }

  static HttpResponse<String> get(String path) {
    return Fleet.get(http + path);
  }
}
