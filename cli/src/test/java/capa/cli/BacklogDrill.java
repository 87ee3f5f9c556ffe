package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import capa.runtime.Job;
import capa.runtime.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** A long backlog drains in a small heap that does not grow. */
class BacklogDrill extends Drill {
  private static final int SCENARIOS = 50_000;
  private static final int SAMPLES = 5;
  private static final double ALLOWED_GROWTH_MIB = 10;

  @Test
  void drainsWithFlatMemory() {
    // Odd numbers ask for the bound alone.
    IntStream.range(0, SCENARIOS).forEach(i -> publish("s" + i, Scenes.small("s" + i, 2 * i + 1)));
    producer.flush();
    say("Published %d scenarios", SCENARIOS);
    try (Fleet fleet = new Fleet(folder, address(), Map.of()).atFullSpeed()) {
      Map<String, Child> services = fleet.startPipeline();
      Map<String, List<Double>> heaps = new LinkedHashMap<>();
      Child.await(
          () -> "the backlog",
          () -> {
            java.util.concurrent.locks.LockSupport.parkNanos(1_000_000_000);
            services.forEach(
                (name, service) -> {
                  List<Double> samples = heaps.computeIfAbsent(name, key -> new ArrayList<>());
                  if (answered(service) >= (samples.size() + 1.0) * SCENARIOS / SAMPLES) {
                    samples.add(liveHeapMib(service));
                  }
                });
            return heaps.values().stream().allMatch(samples -> samples.size() >= SAMPLES);
          },
          Duration.ofMinutes(20));
      awaitDrained();
      heaps.forEach(
          (name, samples) -> {
            say("%-11s live heap after each fifth, MiB: %s", name, samples);
            assertThat(Collections.max(samples) - samples.get(0)).isLessThan(ALLOWED_GROWTH_MIB);
          });
      assertThat(services.values()).allMatch(Fleet::isLive);
    }
  }

  @Test
  void theConsoleIsReadyBeforeItHasReadTheOldReports() {
    int count = 2 * SCENARIOS;
    for (int i = 0; i < count; i++) {
      String report =
          "{\"id\":\"r" + i + "\",\"status\":\"ok\",\"filler\":\"" + "x".repeat(3600) + "\"}";
      producer.send(
          new ProducerRecord<>(
              access.name(Topic.REPORTS), ("r" + i).getBytes(UTF_8), report.getBytes(UTF_8)));
    }
    producer.flush();
    try (Fleet fleet =
        new Fleet(folder, address(), Map.of("CAPA_CONSOLE_RATE", "1000")).atFullSpeed()) {
      Child console = fleet.start("console");
      String url = Fleet.url(console);
      long start = System.nanoTime();
      Child.await(() -> "readiness", () -> Fleet.get(url + "/q/health/ready").statusCode() == 200);
      double ready = Job.secondsSince(start);
      assertThat(Fleet.get(url + "/api/reports/r" + (count - 1)).statusCode()).isEqualTo(200);
      Child.await(
          () -> "the oldest report",
          () -> {
            int status = Fleet.get(url + "/api/reports/r0").statusCode();
            assertThat(status).as("a report not yet read is not called missing").isIn(200, 503);
            return status == 200;
          });
      double complete = Job.secondsSince(start);
      say(
          "The console was ready %.1f s after its start, and had all %d reports after %.1f s, in %.0f MiB of live heap",
          ready, count, complete, liveHeapMib(console));
      assertThat(ready).isLessThan(complete / 2);
    }
  }

  private static double answered(Child service) {
    return Fleet.metric(service, "capa_stage_messages_total{outcome=\"ok\"");
  }

  private double liveHeapMib(Child service) {
    String histogram =
        tool(
                Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                "" + service.pid(),
                "GC.class_histogram")
            .strip();
    return Math.round(
            Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1)) * 10.0 / (1 << 20))
        / 10.0;
  }
}
