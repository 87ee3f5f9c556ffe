package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.estimation.Recording;
import capa.events.Observations;
import capa.events.RecordingObservation;
import capa.events.RecordingScenario;
import capa.events.ScenarioReader;
import capa.matrix.ComplexMatrix;
import capa.runtime.DaemonThreads;
import capa.runtime.Topic;
import capa.scenario.EstimationOptions;
import capa.scenario.Scenario;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Numbered work of every kind, and a check of each report as it comes, so that neither the topics
 * nor this process need hold all of it.
 */
final class Workload implements AutoCloseable {
  /** Unanswered messages: what the topics must hold while a service is down. */
  private static final int WINDOW = 1500;

  /** White space makes a small recording as heavy on the disk as a real one. */
  private static final String PADDING = " ".repeat(2_000_000);

  private static final Point EMITTER = new Point(0.2, 0, 2);

  private final KafkaAccess access;
  private final KafkaProducer<byte[], byte[]> producer;
  private final boolean mixed;
  private final String recording;
  private final Map<String, Double> traces = new HashMap<>();
  private final Map<Integer, Integer> digests = new ConcurrentHashMap<>();
  private final AtomicInteger repeats = new AtomicInteger();
  private final CompletableFuture<Void> checking;
  private volatile boolean closed;
  private int published;

  /** Unless it is {@code mixed}, it has only scenarios that the first release can read. */
  Workload(KafkaAccess access, KafkaProducer<byte[], byte[]> producer, boolean mixed) {
    this.access = access;
    this.producer = producer;
    this.mixed = mixed;
    recording = recording();
    checking =
        CompletableFuture.runAsync(
            this::check, task -> new DaemonThreads("check").newThread(task).start());
  }

  /** Publishes so many more, as fast as the window allows. */
  void publish(int count) {
    for (int end = published + count; published < end; published++) {
      awaitAnswers(published - WINDOW);
      Topic topic = isRecording(published) ? Topic.OBSERVATIONS : Topic.SCENARIOS;
      String text =
          isRecording(published)
              ? recording.replace("\"ID\"", "\"s" + published + "\"")
              : scenario("s" + published, published);
      producer.send(
          new ProducerRecord<>(
              access.name(topic), ("s" + published).getBytes(UTF_8), text.getBytes(UTF_8)));
    }
    producer.flush();
  }

  /** Returns when all that is published has its right report. */
  void awaitAll() {
    awaitAnswers(published);
  }

  int published() {
    return published;
  }

  int repeats() {
    return repeats.get();
  }

  @Override
  public void close() {
    closed = true;
    checking.join();
  }

  private void awaitAnswers(int count) {
    for (int seen = digests.size(); seen < count; seen = digests.size()) {
      int before = seen;
      Child.await(
          () -> "more than " + before + " reports",
          () -> digests.size() > before || checking.isDone());
      if (checking.isDone()) {
        checking.join();
      }
    }
  }

  private boolean isRecording(int number) {
    return mixed && number % 100 == 7;
  }

  /** One in 1000 is long, and one in 20 has a band and a line of elements. */
  private String scenario(String id, int number) {
    String small = Scenes.small(id, number);
    if (mixed && number % 1000 == 501) {
      return Scenes.example(
          id, "'seed':" + number + ",'estimation':{'map':{'x':[4,6],'y':0,'z':[4,6],'points':60}}");
    }
    return mixed && number % 20 == 3 ? Scenes.withLaterFields(small) : small;
  }

  private void check() {
    try (KafkaConsumer<byte[], byte[]> consumer = access.consumer(Topic.REPORTS)) {
      while (!closed) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          if (Tap.key(record).matches("s\\d+")) {
            check(Integer.parseInt(Tap.key(record).substring(1)), record.value());
          }
        }
      }
    }
  }

  private void check(int number, byte[] value) {
    JsonNode report = Scenes.parse(value);
    assertThat(report.path("status").asText())
        .as("s%d: %s", number, report.get("errors"))
        .isEqualTo("ok");
    if (isRecording(number)) {
      JsonNode found = report.at("/estimation/targets/0/position");
      assertThat(
              EMITTER.distanceTo(
                  new Point(
                      found.path(0).asDouble(),
                      found.path(1).asDouble(),
                      found.path(2).asDouble())))
          .isLessThan(1e-4);
    } else {
      Scenario scenario = ScenarioReader.read(scenario("any", number).getBytes(UTF_8)).orThrow();
      Scenario bound =
          scenario.withEstimation(
              EstimationOptions.DEFAULT.withSearch(EstimationOptions.Search.NONE));
      double trace =
          traces.computeIfAbsent(
              scenario.scene().toString(), key -> LocalRunner.compute(bound).crb().trace());
      assertThat(report.at("/scenario/seed").asInt()).isEqualTo(number);
      assertThat(report.at("/crb/trace").asDouble())
          .as("s%d", number)
          .isCloseTo(trace, withinPercentage(1e-6));
      assertThat(report.has("estimation"))
          .isEqualTo(scenario.estimation().search() != EstimationOptions.Search.NONE);
    }
    int digest = Scenes.withoutTimings(report).hashCode();
    Integer earlier = digests.putIfAbsent(number, digest);
    if (earlier != null) {
      repeats.incrementAndGet();
      // Only within one version is a repeat the same to the last digit.
      assertThat(!mixed || earlier == digest).as("the repeat of s%d agrees", number).isTrue();
    }
  }

  /** A point that emits at 8 frequencies, as 32 antennas in a line receive it. */
  private static String recording() {
    List<Point> antennas =
        IntStream.range(0, 32).mapToObj(n -> new Point(0.04 * (n - 15.5), 0, 0)).toList();
    List<Double> frequencies = IntStream.range(0, 8).mapToObj(n -> 3e9 + 2e7 * n).toList();
    List<Complex> samples = new ArrayList<>();
    for (Point antenna : antennas) {
      double distance = antenna.distanceTo(EMITTER);
      for (double frequency : frequencies) {
        double phase = 2 * Math.PI * frequency / Scene.LIGHT_SPEED * distance;
        samples.add(new Complex(Math.cos(phase) / distance, -Math.sin(phase) / distance));
      }
    }
    Recording recording =
        new Recording(
            ComplexMatrix.ofRows(antennas.size(), samples),
            antennas,
            List.of(),
            frequencies,
            Scene.LIGHT_SPEED);
    ObjectNode tree =
        (ObjectNode)
            Scenes.parse(
                Observations.write(
                    new RecordingObservation(RecordingScenario.of("ID"), recording)));
    tree.set(
        "scenario",
        Scenes.parse(
            "{\"id\":\"ID\",\"estimation\":{\"count\":1,\"region\":{\"x\":[-1,1],\"y\":0,\"z\":[1,3]}}}"));
    return tree + PADDING;
  }
}
