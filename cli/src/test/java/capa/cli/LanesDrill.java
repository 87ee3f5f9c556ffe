package capa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import capa.runtime.Job;
import capa.runtime.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

/** Long jobs on every worker, with more queued, hold up neither a small scenario nor a loop. */
class LanesDrill extends Drill {
  private static final int STEPS = 300;
  private static final int SMALL = 10;
  private static final int LONG_JOBS = 3 * Runtime.getRuntime().availableProcessors();

  @Test
  void shortWorkPassesLongWork() {
    try (Fleet fleet = new Fleet(folder, address(), Map.of("CAPA_WARM_UP", "true")).atFullSpeed();
        Tap reports = new Tap(access, Topic.REPORTS)) {
      Child tracker = fleet.start("tracker", Map.of("CAPA_WARM_UP", "false"));
      Map<String, Child> services = fleet.startPipeline();
      Fleet.url(tracker);
      medianStep("warm", 3 * STEPS);
      slowestAnswer(reports);

      Map<Topic, Long> before = bytes();
      double idleStep = medianStep("idle", STEPS);
      bytes()
          .forEach(
              (topic, size) -> {
                if (size > before.get(topic)) {
                  say(
                      "A step writes %5.1f kB to %s",
                      (size - before.get(topic)) / 1e3 / STEPS, access.name(topic));
                }
              });
      say("Idle: median step %.1f ms, slowest example %.2f s", idleStep, slowestAnswer(reports));

      // The loop, the small scenarios and most of the long ones share every partition.
      for (int n = 0; n < LONG_JOBS; n++) {
        publish("shared", Scenes.longMap("shared"));
        publish("wide" + n, Scenes.longIntegration("wide" + n, 2500));
      }
      int workers = Runtime.getRuntime().availableProcessors();
      List<Child> loaded = List.of(services.get("integration"), services.get("estimator"));
      BooleanSupplier full =
          () ->
              loaded.stream()
                  .allMatch(service -> Fleet.metric(service, "capa_stage_in_flight") >= workers);
      Child.await(() -> "long jobs on every worker; the long lanes hold " + longJobs(), full);
      double slowest = slowestAnswer(reports);
      double step = medianStep("shared", STEPS);
      say(
          "Loaded: median step %.1f ms, %.1f times idle; slowest example %.2f s",
          step, step / idleStep, slowest);
      assertThat(full.getAsBoolean()).as("the long jobs outlast the measuring").isTrue();
      assertThat(lag(cluster, "capa-estimator-long", access.name(Topic.DESIGNS_LONG)))
          .isGreaterThan(workers);
      assertThat(slowest).isLessThan(1);
      assertThat(step).isLessThan(3 * idleStep);
      assertThat(services.values()).allMatch(Fleet::isLive);
    }
  }

  private Map<String, Long> longJobs() {
    return Map.of(
        "integration", lag(cluster, "capa-integration-long", access.name(Topic.GEOMETRY_LONG)),
        "optimizer", lag(cluster, "capa-optimizer-long", access.name(Topic.INTEGRALS_LONG)),
        "estimator", lag(cluster, "capa-estimator-long", access.name(Topic.DESIGNS_LONG)));
  }

  /** In milliseconds, with the simulated hardware's time. */
  private double medianStep(String id, int steps) {
    return Walk.medianStep(Walk.start(access, id, 28e9, steps, Duration.ZERO).join());
  }

  /** In seconds, from publishing the example until its report is here. */
  private double slowestAnswer(Tap reports) {
    double slowest = 0;
    for (int n = 0; n < SMALL; n++) {
      int seen = reports.all().size();
      long start = System.nanoTime();
      publish("shared", Scenes.example("shared", "'seed':7"));
      Child.await(
          () -> "the example's report",
          () ->
              reports.soFar().stream()
                  .skip(seen)
                  .anyMatch(
                      record -> Scenes.parse(record.value()).at("/scenario/seed").asInt() == 7));
      slowest = Math.max(slowest, Job.secondsSince(start));
    }
    return slowest;
  }

  private Map<Topic, Long> bytes() {
    Map<Topic, Long> sizes = new EnumMap<>(Topic.class);
    Map<Path, Long> files = files();
    for (Topic topic : Topic.values()) {
      sizes.put(
          topic,
          files.entrySet().stream()
              .filter(
                  file ->
                      file.getKey()
                          .toString()
                          .matches(".*" + access.name(topic) + "-\\d+.\\d+\\.log"))
              .mapToLong(Map.Entry::getValue)
              .sum());
    }
    return sizes;
  }
}
