package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import capa.runtime.Cluster;
import capa.runtime.DiskBudget;
import capa.runtime.KafkaClients;
import capa.runtime.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What could stop a consumer for good, done to one running {@code capa up}. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("slow")
class FaultsIT extends TroubledSystem {
  @ParameterizedTest
  @ValueSource(strings = {"gzip", "snappy", "lz4", "zstd"})
  @Order(1)
  void everyCodecIsRead(String codec) {
    try (KafkaProducer<byte[], byte[]> packing = producer("compression.type", codec)) {
      packing.send(record(Topic.SCENARIOS, codec, Scenes.small(codec, 1)));
    }
    assertThat(first(Topic.REPORTS, codec).path("status").asText()).isEqualTo("ok");
  }

  @Test
  @Order(2)
  void theBrokerRefusesARecordThatUnpacksPastItsTopicsLimit() {
    String huge = "{\"id\":\"huge\"" + " ".repeat(34 << 20) + "}";
    try (KafkaProducer<byte[], byte[]> packing = producer("compression.type", "zstd")) {
      for (Topic topic : Topic.values()) {
        assertThatThrownBy(() -> packing.send(record(topic, "huge", huge)).get())
            .as("%s", topic)
            .hasCauseInstanceOf(RecordTooLargeException.class);
      }
    }
    everythingWorks("after-huge");
  }

  @Test
  @Order(3)
  void aRecordThatUnpacksPastTheHeapIsRefusedToo() {
    try (KafkaProducer<byte[], byte[]> packing = producer("compression.type", "zstd")) {
      ProducerRecord<byte[], byte[]> record =
          new ProducerRecord<>(access.name(Topic.SCENARIOS), 0, null, new byte[HEAP_MIB << 20]);
      assertThatThrownBy(() -> packing.send(record).get()).hasCauseInstanceOf(KafkaException.class);
    }
    producer.send(
        new ProducerRecord<>(
            access.name(Topic.SCENARIOS), 0, null, Scenes.small("behind", 1).getBytes(UTF_8)));
    assertThat(first(Topic.REPORTS, "behind").path("status").asText()).isEqualTo("ok");
  }

  @Test
  @Order(4)
  void anEventOfALaterVersionIsAnsweredUnderItsIdAndKept() {
    String event = later(Documents.text("events/src/test/resources/v1/geometry.json"), "/scenario");
    producer.send(record(Topic.GEOMETRY, "another-key", event));
    JsonNode report = first(Topic.REPORTS, "later");
    assertThat(code(report)).isEqualTo("newer-version");
    assertThat(report.at("/errors/0/field").asText()).isEqualTo("scenario.polarisation");
    assertThat(first(Topic.DEAD_LETTERS, "another-key")).isEqualTo(Scenes.parse(event));
  }

  @Test
  @Order(5)
  void aStateThatCannotBeReadEndsOnlyItsOwnLoop() {
    String state =
        later(Documents.text("events/src/test/resources/v1/track-state.json"), "/loop/base");
    producer.send(record(Topic.TRACK_STATES, "rubbish", "[[["));
    producer.send(record(Topic.TRACK_STATES, "later", state));
    producer.flush();
    makeTheTrackerRestore();
    assertThat(code(first(Topic.TRACKS, "rubbish"))).isEqualTo("malformed");
    assertThat(code(first(Topic.TRACKS, "later"))).isEqualTo("newer-version");
    assertThat(first(Topic.TRACKS, "later").path("run").asText()).isEqualTo("0-0");
    everythingWorks("after-states");

    // Taking the field out stands for the coming of a tracker that knows it.
    try (Tap states = new Tap(access, Topic.TRACK_STATES)) {
      ConsumerRecord<byte[], byte[]> kept =
          states.await(2, record -> Tap.key(record).equals("later")).get(1);
      assertThat(kept.value()).asString(UTF_8).isEqualTo(state);
      ProducerRecord<byte[], byte[]> readable =
          record(Topic.TRACK_STATES, "later", state.replace(",\"polarisation\":\"x\"", ""));
      kept.headers().forEach(readable.headers()::add);
      producer.send(readable);
      producer.flush();
    }
    makeTheTrackerRestore();
    JsonNode look = first(Topic.REPORTS, "later", report -> report.has("design"));
    assertThat(look.at("/scenario/tracking/look/number").asInt()).isEqualTo(6);
  }

  @Test
  @Order(6)
  void aTransactionLeavesNoLag() {
    try (KafkaProducer<byte[], byte[]> atomic = producer("transactional.id", "whole");
        Cluster cluster = new Cluster(access.settings())) {
      atomic.initTransactions();
      atomic.beginTransaction();
      atomic.send(record(Topic.SCENARIOS, "atomic", Scenes.small("atomic", 1)));
      atomic.commitTransaction();
      first(Topic.REPORTS, "atomic");
      Child.await(
          () -> "no lag",
          () -> Drill.lag(cluster, "capa-geometry", access.name(Topic.SCENARIOS)) == 0);
    }
  }

  @Test
  @Order(7)
  void workThatRetentionRemovesUnreadIsReported() throws Exception {
    TopicPartition partition = new TopicPartition(access.name(Topic.OBSERVATIONS), 0);
    // Readers cannot pass an open transaction, so what follows it stays unread.
    try (KafkaProducer<byte[], byte[]> atomic = producer("transactional.id", "open")) {
      atomic.initTransactions();
      atomic.beginTransaction();
      ProducerRecord<byte[], byte[]> any =
          new ProducerRecord<>(partition.topic(), 0, null, new byte[1]);
      atomic.send(any).get();
      long end = producer.send(any).get().offset() + 1;
      admin.deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(end))).all().get();
      atomic.abortTransaction();
    }
    awaitLetter("2 records of " + partition);
    assertThat(metric("capa_lost_records_total{stage=\"location\"")).isEqualTo(2);
  }

  @Test
  @Order(8)
  void theConsoleNeverServesAnotherIdsReportFromARecreatedTopic() throws Exception {
    String reports = access.name(Topic.REPORTS);
    long offset = producer.send(report("old")).get().offset();
    Child.await(
        () -> "the old report", () -> get("/api/reports?prefix=old").body().contains("\"old\""));
    admin.deleteTopics(List.of(reports)).all().get();
    try (Cluster cluster = new Cluster(access.settings())) {
      Child.await(() -> "the deletion", () -> !cluster.topics().contains(reports));
      cluster.createTopics(access.prefix(), DiskBudget.of(null, 6), true);
      Child.await(() -> "the new topic", () -> cluster.topics().contains(reports));
    }
    // Some report lands where the old one lay.
    try (KafkaProducer<byte[], byte[]> fresh = access.producer()) {
      for (long n = 0; n <= offset; n++) {
        fresh.send(report("new" + n)).get();
      }
    }
    assertThat(get("/api/reports/old").body()).doesNotContain("\"new");
    assertThat(get("/api/reports/new0?wait=20").body()).contains("\"id\":\"new0\"");
    assertThat(get("/api/reports/old").statusCode()).isEqualTo(404);
  }

  @Test
  @Order(9)
  void aStuckTrackerShowsAndLoopsRunAfterPartitionsAreAdded() throws Exception {
    grow(Topic.REPORTS);
    Child.await(
        () -> "a failing health check",
        () -> get("/q/health/live").body().contains("one number of partitions"));
    assertThat(get("/q/health/live").statusCode()).isEqualTo(503);
    assertThat(metric("capa_stage_stalled{stage=\"tracker\"")).isEqualTo(1);
    grow(Topic.TRACK_COMMANDS, Topic.TRACK_STATES, Topic.TRACKS);
    List<String> ids = IntStream.range(0, 4).mapToObj(n -> "grown" + n).toList();
    assertThat(ids).anyMatch(id -> KafkaClients.partitionOf(id, 12) >= 6);
    ids.stream()
        .map(id -> Walk.start(access, id, 3e9, 1, Duration.ZERO))
        .toList()
        .forEach(loop -> assertThat(loop.join()).hasSize(1));
    Child.await(() -> "health", () -> get("/q/health").statusCode() == 200);
  }

  @Test
  @Order(10)
  void aSmallScenarioOvertakesLongOnesOnItsPartition() {
    IntStream.range(0, 3)
        .forEach(n -> producer.send(record(Topic.SCENARIOS, "same", Scenes.longMap("same"))));
    try (Tap designs = new Tap(access, Topic.DESIGNS)) {
      designs.await(3, record -> Tap.key(record).equals("same"));
    }
    producer.send(record(Topic.SCENARIOS, "same", Scenes.small("same", 1)));
    assertThat(first(Topic.REPORTS, "same").at("/scenario/seed").asInt()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"'', polarisation", "/plan, plan.polarisation", "/plan/tx, plan.tx.polarisation"})
  @Order(4)
  void anUnknownFieldAnywhereInAnEventIsRefused(String parent, String field) {
    ObjectNode event =
        (ObjectNode) Scenes.parse(Documents.text("events/src/test/resources/v1/geometry.json"));
    ((ObjectNode) event.put("id", field).at(parent)).put("polarisation", "x");
    producer.send(record(Topic.GEOMETRY, field, event.toString()));
    JsonNode report = first(Topic.REPORTS, field);
    assertThat(code(report)).isEqualTo("newer-version");
    assertThat(report.at("/errors/0/field").asText()).isEqualTo(field);
  }

  @Test
  @Order(1)
  void uploadsThatStallGiveWayToANewOne() throws IOException {
    try (Socket first = upload(1 << 20);
        Socket second = upload(1 << 20)) {
      Child.await(() -> "both slots to be taken", () -> statusOfAWholeUpload().contains("429"));
      // The body is only white space, so 400 shows that it was taken and read.
      Child.await(
          () -> "a slot", () -> statusOfAWholeUpload().contains("400"), Duration.ofSeconds(30));
    }
  }

  private static String statusOfAWholeUpload() {
    try (Socket socket = upload(2 << 20)) {
      return new String(socket.getInputStream().readNBytes(12), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Begins a request of 2 MiB, and sends this much of its body. */
  private static Socket upload(int bytes) throws IOException {
    Socket socket = new Socket(Ports.LOOPBACK, URI.create(http).getPort());
    String head =
        "POST /api/observations HTTP/1.1\r\nHost: localhost\r\nContent-Length: " + (2 << 20);
    socket.getOutputStream().write((head + "\r\n\r\n" + " ".repeat(bytes)).getBytes(UTF_8));
    return socket;
  }

  /** A stored sample under the id "later", with a field that no capa has yet in its scenario. */
  private static String later(String sample, String scenario) {
    ObjectNode tree = (ObjectNode) Scenes.parse(sample);
    ((ObjectNode) tree.put("id", "later").at(scenario)).put("id", "later").put("polarisation", "x");
    return tree.toString();
  }
}
