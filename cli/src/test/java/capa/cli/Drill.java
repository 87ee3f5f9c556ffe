package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import capa.runtime.Cluster;
import capa.runtime.Job;
import capa.runtime.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** What the long checks share: a broker in a process of its own, and clients for it. */
abstract class Drill {
  @TempDir Path folder;
  Child broker;
  KafkaAccess access;
  Cluster cluster;
  KafkaProducer<byte[], byte[]> producer;

  private final int port = Ports.free(0, "");
  private final long start = System.nanoTime();

  @BeforeEach
  void connect() {
    startBroker();
    access = KafkaAccess.plain(address());
    cluster = new Cluster(access.settings());
    cluster.createTopics(access.prefix(), 6);
    producer = access.producer();
  }

  @AfterEach
  void disconnect() {
    try (Child process = broker) {
      producer.close(Duration.ZERO);
      cluster.close();
    }
  }

  void startBroker() {
    broker =
        Child.capa(
            folder,
            List.of("-Xmx512m"),
            "up",
            "--broker-only",
            "--kafka-port",
            "" + port,
            "--data",
            folder.resolve("data").toString());
    broker.awaitOutput("is up");
  }

  String address() {
    return Ports.LOOPBACK + ":" + port;
  }

  void publish(String id, String scenario) {
    producer.send(
        new ProducerRecord<>(
            access.name(Topic.SCENARIOS), id.getBytes(UTF_8), scenario.getBytes(UTF_8)));
  }

  /** Waits until every stage has committed all of its input. */
  void awaitDrained() {
    producer.flush();
    List<Topic> inputs = List.of(Topic.SCENARIOS, Topic.GEOMETRY, Topic.INTEGRALS, Topic.DESIGNS);
    for (int i = 0; i < inputs.size(); i++) {
      String group = "capa-" + Fleet.PIPELINE.get(i);
      String topic = access.name(inputs.get(i));
      Child.await(
          () -> group + " to commit",
          () -> {
            java.util.concurrent.locks.LockSupport.parkNanos(200_000_000);
            return cluster.lag(group, topic) == 0;
          });
    }
  }

  /** Runs a program to its end, and returns what it printed. */
  String tool(String... command) {
    try (Child child = new Child(folder, Map.of(), List.of(command))) {
      assertThat(child.exitStatus()).as("%s", child).isZero();
      return child.out();
    }
  }

  void say(String format, Object... arguments) {
    System.out.printf(
        Locale.ROOT,
        "%4.0f s  %s%n",
        Job.secondsSince(start),
        String.format(Locale.ROOT, format, arguments));
  }
}
