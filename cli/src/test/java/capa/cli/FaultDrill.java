package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.events.Report;
import capa.events.ScenarioReader;
import capa.runtime.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

/** Nothing is lost while services and the broker are killed, and replicas come and go. */
class FaultDrill extends Drill {
  private static final int SCENARIOS = 2000;
  private static final int BURST = 200;

  private int published;

  @Test
  void everyScenarioGetsItsRightReport() {
    try (Fleet fleet = new Fleet(folder, address(), Map.of()).atFullSpeed();
        Tap reports = new Tap(access, Topic.REPORTS);
        Tap letters = new Tap(access, Topic.DEAD_LETTERS)) {
      Map<String, Child> services = fleet.startPipeline();
      for (String name : Fleet.PIPELINE) {
        burstUntilBusy(services.get(name));
        say("SIGKILL %s", name);
        services.get(name).close();
        services.put(name, fleet.start(name));
      }
      burstUntilBusy(services.get("estimator"));
      say("SIGKILL the broker");
      broker.close();
      startBroker();

      burstUntilBusy(services.get("estimator"));
      say("Add an integration and an estimator replica");
      Child integration = fleet.start("integration");
      Child estimator = fleet.start("estimator");
      Fleet.url(integration);
      Fleet.url(estimator);
      burstUntilBusy(services.get("optimizer"));
      say("SIGTERM the broker");
      broker.terminate();
      startBroker();

      burstUntilBusy(integration);
      say("SIGTERM the first integration replica");
      services.put("integration", integration).terminate();
      burstUntilBusy(estimator);
      say("SIGTERM the first estimator replica");
      services.put("estimator", estimator).terminate();
      burst();
      awaitDrained();

      check(reports.all());
      assertThat(letters.all()).isEmpty();
      assertThat(services.values()).allMatch(Fleet::isLive);
      say("No dead letter, no lag, and every service is live");
    }
  }

  private void check(List<ConsumerRecord<byte[], byte[]>> records) {
    Map<String, Set<JsonNode>> byId =
        records.stream()
            .collect(
                Collectors.groupingBy(
                    Tap::key,
                    Collectors.mapping(
                        record -> Scenes.withoutTimings(Scenes.parse(record.value())),
                        Collectors.toSet())));
    assertThat(byId.size()).isEqualTo(SCENARIOS);
    for (int i = 0; i < SCENARIOS; i++) {
      Report expected =
          LocalRunner.compute(
              ScenarioReader.read(Scenes.small("s" + i, i).getBytes(UTF_8)).orThrow());
      assertThat(byId.get("s" + i)).as("different reports on s%d", i).hasSize(1);
      JsonNode report = byId.get("s" + i).iterator().next();
      assertThat(report.at("/scenario/seed").asInt()).isEqualTo(i);
      assertThat(report.at("/crb/trace").asDouble())
          .isCloseTo(expected.crb().trace(), withinPercentage(1e-6));
      assertThat(report.has("estimation")).isEqualTo(expected.estimation() != null);
    }
    assertThat(records.size())
        .as("the faults must cause repeats, or they missed the work")
        .isGreaterThan(SCENARIOS);
    say(
        "All %d ids have the bound of a local run; %d repeats agree in all but timings",
        SCENARIOS, records.size() - SCENARIOS);
  }

  /** Publishes more work, and returns once the service has begun on some. */
  private void burstUntilBusy(Child service) {
    double before = Fleet.metric(service, "capa_stage_messages_total");
    burst();
    Child.await(
        () -> "work in " + service,
        () -> Fleet.metric(service, "capa_stage_messages_total") > before);
  }

  private void burst() {
    for (int end = published + BURST; published < end; published++) {
      publish("s" + published, Scenes.small("s" + published, published));
    }
    producer.flush();
  }
}
