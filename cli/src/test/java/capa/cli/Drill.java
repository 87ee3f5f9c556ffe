package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import capa.runtime.Cluster;
import capa.runtime.DiskBudget;
import capa.runtime.Job;
import capa.runtime.Topic;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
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
    if (partitions() > 0) {
      cluster.createTopics(access.prefix(), DiskBudget.of(null, partitions()), true);
    }
    producer = access.producer();
  }

  @AfterEach
  void disconnect() {
    try (Child process = broker) {
      producer.close(Duration.ZERO);
      cluster.close();
    }
  }

  /** Of each topic; with none, the services create the topics. */
  int partitions() {
    return 6;
  }

  Map<String, String> brokerSettings() {
    return Map.of();
  }

  Path brokerBuild() {
    return Child.BUILD;
  }

  void startBroker() {
    startBroker("--broker-only");
  }

  void startBroker(String option) {
    broker =
        Child.java(
            folder,
            brokerSettings(),
            List.of("-Xmx512m"),
            brokerBuild().resolve("cli/target/capa-runner.jar").toString(),
            "up",
            option,
            "--kafka-port=" + port,
            "--data=" + folder.resolve("data"));
    broker.awaitOutput("is up");
  }

  /** The size of each file in the broker's folder, which may change meanwhile. */
  Map<Path, Long> files() {
    Map<Path, Long> sizes = new HashMap<>();
    Deque<File> open = new ArrayDeque<>(List.of(folder.resolve("data").toFile()));
    while (!open.isEmpty()) {
      File file = open.remove();
      sizes.put(file.toPath(), file.length());
      open.addAll(List.of(Objects.requireNonNullElse(file.listFiles(), new File[0])));
    }
    return sizes;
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
    Child.await(
        () -> "every stage to commit",
        () -> {
          LockSupport.parkNanos(500_000_000);
          return lag() == 0;
        });
  }

  /** The uncommitted records of the pipeline, in both lanes. */
  long lag() {
    return lag(access, cluster);
  }

  static long lag(KafkaAccess access, Cluster cluster) {
    List<Topic> inputs = List.of(Topic.SCENARIOS, Topic.GEOMETRY, Topic.INTEGRALS, Topic.DESIGNS);
    Set<String> present = cluster.topics();
    long lag = 0;
    for (int i = 0; i < inputs.size(); i++) {
      for (String lane : List.of("", Topic.LONG)) {
        String topic = access.name(inputs.get(i)) + lane;
        lag +=
            present.contains(topic)
                ? lag(cluster, "capa-" + Fleet.PIPELINE.get(i) + lane, topic)
                : 0;
      }
    }
    return lag;
  }

  /** The records of a topic that a group has yet to commit. */
  static long lag(Cluster cluster, String group, String topic) {
    return cluster.backlogs(group, List.of(topic)).values().stream()
        .mapToLong(Cluster.Backlog::lag)
        .sum();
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
