package capa.benchmarks;

import capa.Capa;
import capa.Outcome;
import capa.design.Design;
import capa.estimation.Echo;
import capa.estimation.Estimate;
import capa.estimation.Estimation;
import capa.events.Json;
import capa.events.ObservedFile;
import capa.events.Purpose;
import capa.events.RecordingObservation;
import capa.events.ScenarioReader;
import capa.files.ReadOptions;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Plan;
import capa.scenario.GridSize;
import capa.scenario.Scenario;
import capa.scene.Complex;
import capa.tracking.ReusableDesign;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Times capa's stages for the benchmark command. It reads one JSON request from each line of its
 * input, and writes one JSON reply on each line of its output.
 */
public final class Worker {
  private @Nullable ReusableDesign reusable;

  private Worker() {}

  public static void main(String[] arguments) throws IOException {
    Worker worker = new Worker();
    BufferedReader requests =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      Map<?, ?> request = (Map<?, ?>) Json.parse(line.getBytes(StandardCharsets.UTF_8));
      System.out.println(new String(Json.write(worker.answer(request)), StandardCharsets.UTF_8));
    }
  }

  private Map<String, Object> answer(Map<?, ?> request) throws IOException {
    Object tree = Objects.requireNonNull(request.get("scenario"));
    String task = String.valueOf(request.get("task"));
    if (task.equals("locate")) {
      return locate(ScenarioReader.fromTree(tree, Purpose.LOCATE).orThrow(), request);
    }
    if (task.equals("recording")) {
      return locateRecorded(tree, Path.of(String.valueOf(request.get("file"))));
    }
    Scenario scenario = ScenarioReader.fromTree(tree).orThrow();
    return switch (task) {
      case "design" -> design(scenario);
      case "redesign" -> redesign(scenario, Boolean.TRUE.equals(request.get("judge")));
      case "run" -> run(scenario);
      default -> throw new IllegalArgumentException("unknown task " + task);
    };
  }

  /**
   * Designs from nothing, and then from the last optimised design as a tracking loop does. Both
   * currents are judged by their mean trace at the same fresh positions.
   */
  private Map<String, Object> redesign(Scenario cold, boolean judged) {
    List<String> ids =
        IntStream.range(0, cold.scene().targets().size()).mapToObj(Integer::toString).toList();
    Scenario warm = reusable == null ? cold : reusable.reusedIn(cold, ids);
    Timed fresh = Timed.of(cold);
    Timed reused = Timed.of(warm);
    boolean moved = warm.design().isOnlyMoved();
    if (!moved) {
      reusable = ReusableDesign.of(ids, warm.scene(), reused.design);
    }
    return judged
        ? Map.of("worse", reused.meanTrace(warm) / fresh.meanTrace(cold))
        : Map.of(
            "cold",
            Map.of("seconds", fresh.seconds),
            "warm",
            Map.of("seconds", reused.seconds),
            "moved",
            moved);
  }

  /** Integration plus optimisation. */
  private record Timed(Plan plan, Design design, double seconds) {
    static Timed of(Scenario scenario) {
      Plan plan = Capa.plan(scenario);
      long start = System.nanoTime();
      Design design = Capa.design(scenario, Capa.integrate(scenario, plan));
      return new Timed(plan, design, secondsSince(start));
    }

    double meanTrace(Scenario scenario) {
      return Objects.requireNonNull(Capa.evaluate(scenario, plan, design).spread()).mean();
    }
  }

  private static Map<String, Object> design(Scenario scenario) {
    Timed timed = Timed.of(scenario);
    Plan plan = timed.plan;
    return Map.of(
        "seconds",
        timed.seconds,
        "trace",
        timed.design.trace(),
        "nx",
        Math.max(plan.tx().nx(), plan.rx().nx()),
        "ny",
        Math.max(plan.tx().ny(), plan.rx().ny()),
        "kernel",
        Capa.kernelName());
  }

  private static Map<String, Object> run(Scenario scenario) {
    long start = System.nanoTime();
    Outcome outcome = Capa.run(scenario);
    return Map.of("seconds", secondsSince(start), "trace", outcome.bound().trace());
  }

  /** The echo is a file of little-endian complex doubles, on the scenario's estimation grid. */
  private static Map<String, Object> locate(Scenario scenario, Map<?, ?> request)
      throws IOException {
    GridSize grid = Objects.requireNonNull(scenario.estimation().grid());
    ByteBuffer bytes =
        ByteBuffer.wrap(Files.readAllBytes(Path.of(String.valueOf(request.get("echo")))))
            .order(ByteOrder.LITTLE_ENDIAN);
    ComplexMatrix samples = new ComplexMatrix(1, (int) grid.count());
    for (int i = 0; i < samples.columns(); i++) {
      samples.set(0, i, new Complex(bytes.getDouble(), bytes.getDouble()));
    }
    long start = System.nanoTime();
    Estimation estimation = Capa.locate(scenario, new Echo(grid, samples), null);
    return located(estimation, start);
  }

  /** Reading the file is not timed. */
  private static Map<String, Object> locateRecorded(Object tree, Path file) {
    RecordingObservation observed =
        Objects.requireNonNull(
            ObservedFile.read(ScenarioReader.fromTree(tree, Purpose.LOCATE), file, ReadOptions.NONE)
                .parsed()
                .recorded());
    long start = System.nanoTime();
    return located(Capa.locate(observed.recording(), observed.scenario().options()), start);
  }

  private static Map<String, Object> located(Estimation estimation, long start) {
    return Map.of(
        "seconds",
        secondsSince(start),
        "positions",
        estimation.targets().stream()
            .filter(target -> !target.doubtful())
            .map(Estimate::position)
            .map(point -> List.of(point.x(), point.y(), point.z()))
            .toList());
  }

  private static double secondsSince(long start) {
    return (System.nanoTime() - start) / 1e9;
  }
}
