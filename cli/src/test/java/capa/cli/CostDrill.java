package capa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import capa.runtime.Job;
import capa.runtime.Topic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

/** The processor time and bytes that one scenario like the example costs each stage, warm. */
class CostDrill extends Drill {
  private static final int WARMING = 2000;
  private static final int MEASURED = 1000;

  private int published;

  @Test
  void measure() {
    try (Fleet fleet = new Fleet(folder, address(), Map.of("CAPA_WARM_UP", "true")).atFullSpeed()) {
      Map<String, Child> processes = fleet.startPipeline();
      Child estimator = processes.get("estimator");
      processes.put("broker", broker);
      run(WARMING);
      Map<String, Double> before = new HashMap<>();
      processes.forEach((name, process) -> before.put(name, processorSeconds(process)));
      long start = System.nanoTime();
      run(MEASURED);
      say(
          "%.0f scenarios a second, all processes on %d cores",
          MEASURED / Job.secondsSince(start), Runtime.getRuntime().availableProcessors());
      processes.forEach(
          (name, process) ->
              say(
                  "%-11s %6.2f ms of processor time a scenario",
                  name, 1000 * (processorSeconds(process) - before.get(name)) / MEASURED));
      assertThat(Fleet.metric(estimator, "capa_stage_messages_total{outcome=\"ok\""))
          .isEqualTo(WARMING + MEASURED);
      for (Topic topic :
          List.of(Topic.SCENARIOS, Topic.GEOMETRY, Topic.INTEGRALS, Topic.DESIGNS, Topic.REPORTS)) {
        try (Tap tap = new Tap(access, topic)) {
          say(
              "%-15s %6.0f bytes a value",
              access.name(topic),
              tap.all().stream()
                  .mapToInt(ConsumerRecord::serializedValueSize)
                  .average()
                  .orElseThrow());
        }
      }
    }
  }

  private void run(int count) {
    for (int end = published + count; published < end; published++) {
      publish(
          "s" + published,
          Scenes.example(
              "s" + published, "'seed':" + published + ",'frequency':" + (28e9 + 1e4 * published)));
    }
    awaitDrained();
  }

  private static double processorSeconds(Child child) {
    return ProcessHandle.of(child.pid())
            .orElseThrow()
            .info()
            .totalCpuDuration()
            .orElseThrow()
            .toMillis()
        / 1000.0;
  }
}
