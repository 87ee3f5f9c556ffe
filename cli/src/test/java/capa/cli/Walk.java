package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import capa.events.ScenarioReader;
import capa.runtime.DaemonThreads;
import capa.scenario.Scenario;
import capa.scene.Complex;
import capa.scene.Point;
import capa.study.Simulator;
import capa.study.Truth;
import capa.testbed.SimulatedRun;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Tracking loops of the example's two targets, with this process as their hardware. */
final class Walk {
  private Walk() {}

  /**
   * Runs a loop on a thread of its own, and gives the {@link System#nanoTime()} of each step. It
   * fails if a step is missing.
   *
   * @param rest the hardware's pause after each step
   */
  static CompletableFuture<List<Long>> start(
      KafkaAccess access, String id, double frequency, int steps, Duration rest) {
    Scenario example =
        ScenarioReader.read(Documents.text("examples/tracking/walk.json").getBytes(UTF_8))
            .orThrow();
    Scenario scenario = example.withId(id).withScene(example.scene().withFrequency(frequency));
    List<Point> centres = scenario.scene().positions();
    List<Truth.Frame> frames = new ArrayList<>();
    for (int step = 0; step < steps; step++) {
      double time = 0.05 * step;
      Point offset = new Point(0.5 * Math.sin(time), 0, 0.5 * (1 - Math.cos(time)));
      frames.add(
          new Truth.Frame(
              time, Map.of("A", centres.get(0).plus(offset), "B", centres.get(1).plus(offset))));
    }
    Complex reflection = scenario.scene().reflections().get(0);
    Truth truth = new Truth(List.of("A", "B"), frames, Map.of("A", reflection, "B", reflection));
    return CompletableFuture.supplyAsync(
        () -> {
          List<Long> times = new ArrayList<>();
          new SimulatedRun(access.settings(), access.prefix(), Child.PATIENCE)
              .run(
                  new Simulator(scenario, truth),
                  event -> {
                    times.add(System.nanoTime());
                    LockSupport.parkNanos(rest.toNanos());
                  });
          return times;
        },
        task -> new DaemonThreads(id).newThread(task).start());
  }

  /** The median time between these steps, in milliseconds. */
  static double medianStep(List<Long> times) {
    return IntStream.range(1, times.size())
        .mapToDouble(step -> (times.get(step) - times.get(step - 1)) / 1e6)
        .sorted()
        .toArray()[times.size() / 2];
  }

  /** Keeps a loop going, one run after another, until told to stop; gives the steps of each id. */
  static CompletableFuture<Map<String, Integer>> repeat(
      KafkaAccess access, String name, int steps, Duration rest, BooleanSupplier wanted) {
    return CompletableFuture.supplyAsync(
        () -> {
          Map<String, Integer> runs = new LinkedHashMap<>();
          while (wanted.getAsBoolean()) {
            String id = name + "-" + runs.size();
            runs.put(id, start(access, id, 28e9, steps, rest).join().size());
          }
          return runs;
        },
        task -> new DaemonThreads(name).newThread(task).start());
  }

  /** Demands that the tracks' topic has every step of these loops once, and in order. */
  static void assertEveryStepOnce(
      List<ConsumerRecord<byte[], byte[]>> tracks, Map<String, Integer> runs) {
    assertThat(runs).isNotEmpty();
    runs.forEach(
        (id, steps) ->
            assertThat(
                    tracks.stream()
                        .filter(record -> Tap.key(record).equals(id))
                        .map(record -> Scenes.parse(record.value()))
                        .filter(event -> event.path("status").asText().equals("running"))
                        .map(event -> event.path("step").asInt()))
                .as(id)
                .isEqualTo(IntStream.range(0, steps).boxed().toList()));
  }
}
