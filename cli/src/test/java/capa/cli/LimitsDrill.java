package capa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import capa.runtime.Job;
import capa.runtime.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Input past the limits, and long and poisonous jobs, in heaps of 256 MiB. */
class LimitsDrill extends Drill {
  private static final double LONG_JOB_SECONDS = 90;

  @Test
  void inputPastEachLimitIsRefusedWithinASecond() {
    Map<String, String> inputs = new LinkedHashMap<>();
    inputs.put("bytes", Scenes.example("x".repeat(3 << 20), ""));
    inputs.put("nesting", "{\"a\":".repeat(100_000));
    inputs.put("targets", Scenes.example("t", Scenes.targets(10_000)));
    inputs.put("nodes", Scenes.example("n", "'quadrature':{'nx':16000,'ny':16000}"));
    inputs.put("frequency", Scenes.example("f", "'frequency':1e16"));
    try (Fleet fleet = new Fleet(folder, address(), Map.of()).atFullSpeed();
        Tap reports = new Tap(access, Topic.REPORTS)) {
      Map<String, Child> services = fleet.startPipeline();
      answer(reports, Scenes.small("first", 1));
      inputs.forEach(
          (limit, input) -> {
            long start = System.nanoTime();
            JsonNode report = answer(reports, input);
            double seconds = Job.secondsSince(start);
            say(
                "%-9s %s in %.2f s: %s",
                limit,
                report.path("status").asText(),
                seconds,
                report.at("/errors/0/message").asText());
            assertThat(report.path("status").asText()).isEqualTo("rejected");
            assertThat(seconds).isLessThan(1);
          });
      assertThat(services.values()).allMatch(Fleet::isLive);
    }
  }

  @Test
  void poisonousJobsFailAndTheirServiceCarriesOn() {
    try (Fleet fleet =
            new Fleet(folder, address(), Map.of("CAPA_JOB_TIME_LIMIT", "8s")).atFullSpeed();
        Tap reports = new Tap(access, Topic.REPORTS)) {
      Map<String, Child> services = fleet.startPipeline();
      Map<String, String> poisons =
          Map.of(
              "time-limit", Scenes.longIntegration("long", 4000),
              "out-of-memory",
                  Scenes.example(
                      "large",
                      "'design':{'snapshots':2},'estimation':{'search':'blind','grid':{'nx':2000,'ny':2000}}"));
      poisons.forEach(
          (code, scenario) -> {
            JsonNode report = answer(reports, scenario);
            say("%s: %s", report.path("status").asText(), report.at("/errors/0/message").asText());
            assertThat(report.at("/errors/0/code").asText()).isEqualTo(code);
            assertThat(answer(reports, Scenes.small("next", 4)).path("status").asText())
                .isEqualTo("ok");
          });
      awaitDrained();
      assertThat(services.values()).allMatch(Fleet::isLive);
    }
  }

  @Test
  void aLongJobCompletesAndItsConsumerLives() {
    // Kafka would evict a consumer that stopped polling for even a third of the job.
    try (Fleet fleet =
            new Fleet(folder, address(), Map.of("KAFKA_MAX_POLL_INTERVAL_MS", "30000"))
                .atFullSpeed();
        Tap reports = new Tap(access, Topic.REPORTS)) {
      // One core and the scalar kernel make a job within the limits long enough on any machine.
      Child service =
          fleet.start(
              "integration",
              Map.of("JDK_JAVA_OPTIONS", "-Dcapa.kernel=scalar -XX:ActiveProcessorCount=1"));
      Stream.of("geometry", "optimizer", "estimator").forEach(fleet::start);
      int side = 200;
      double seconds =
          answer(reports, Scenes.longIntegration("long", side))
              .requiredAt("/timings/integration")
              .asDouble();
      int jobs = 1;
      for (; seconds < LONG_JOB_SECONDS; jobs++) {
        side = (int) (side * Math.sqrt(1.5 * LONG_JOB_SECONDS / seconds));
        JsonNode report = answer(reports, Scenes.longIntegration("long", side));
        assertThat(report.path("status").asText()).as("%s", report.get("errors")).isEqualTo("ok");
        seconds = report.at("/timings/integration").asDouble();
        say("An integration of %.0f s completed", seconds);
      }
      awaitDrained();
      assertThat(Fleet.isLive(service)).isTrue();
      assertThat(Fleet.metric(service, "capa_stage_messages_total"))
          .as("no job is repeated")
          .isEqualTo(jobs);
    }
  }

  private JsonNode answer(Tap reports, String scenario) {
    int before = reports.all().size();
    publish("drill", scenario);
    Child.await(() -> "a report", () -> reports.soFar().size() > before, Duration.ofMinutes(10));
    return Scenes.parse(reports.soFar().get(before).value());
  }
}
