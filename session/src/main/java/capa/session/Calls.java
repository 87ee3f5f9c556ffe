package capa.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.Capa;
import capa.Sampled;
import capa.design.Design;
import capa.events.Events;
import capa.events.Field;
import capa.events.Json;
import capa.events.MalformedException;
import capa.events.Observations;
import capa.events.ObservedFile;
import capa.events.Purpose;
import capa.events.Report;
import capa.events.ScenarioReader;
import capa.events.Submission;
import capa.events.TreeWriter;
import capa.events.sweep.ParameterGrid;
import capa.events.sweep.SweepMessages;
import capa.files.ArrayFormat;
import capa.files.ReadOptions;
import capa.files.WholeFile;
import capa.quadrature.Plan;
import capa.runtime.DaemonThreads;
import capa.runtime.Lookahead;
import capa.runtime.SharedHeap;
import capa.scenario.GridSize;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.service.estimator.LocationStage;
import capa.study.Simulator;
import capa.testbed.TruthFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a client can ask of a {@link Session}. Arrays travel as files, whatever their size. */
final class Calls {
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private Calls() {}

  /** Makes one call, whose arguments and items are JSON. An interrupt stops it. */
  static void make(String name, List<String> arguments, Consumer<byte[]> items)
      throws IOException, InterruptedException {
    switch (name) {
      case "run" ->
          compute(
              arguments.size(),
              i -> submission(arguments.get(i)),
              (report, i) -> items.accept(Events.encode(report)));
      case "sweep" -> sweep(SweepMessages.read(parse(arguments.get(0))), items);
      case "locate" -> items.accept(Events.encode(locate(Field.root(parse(arguments.get(0))))));
      case "current", "echo" -> items.accept(export(name, Field.root(parse(arguments.get(0)))));
      case "track" -> track(Field.root(parse(arguments.get(0))), items);
      default -> throw new MalformedException("there is no call named " + name);
    }
  }

  private static void sweep(ParameterGrid sweep, Consumer<byte[]> items)
      throws InterruptedException {
    items.accept(Json.write(SweepMessages.heading(sweep)));
    compute(
        sweep.size(),
        sweep::submission,
        (report, point) -> items.accept(Json.write(sweep.row(point, report))));
  }

  /**
   * The call {@code locate}, which takes {@code file}, and {@code scenario} unless the file is a
   * recording. It may state a {@code phaseConvention}.
   */
  private static Report locate(Field call) throws InterruptedException {
    Field scenario = call.get("scenario");
    ReadOptions options =
        new ReadOptions(null, null, List.of(), Observations.phaseConvention(call));
    if (!call.errors().isEmpty()) {
      throw new RejectedException(call.errors());
    }
    ObservedFile file =
        ObservedFile.read(
            scenario.isPresent() ? ScenarioReader.fromTree(scenario.value(), Purpose.LOCATE) : null,
            Path.of(call.get("file").text()),
            options);
    return file.annotate((Report) SharedHeap.run(LocationStage.job(file.parsed())));
  }

  /**
   * Writes the current or the echo of {@code scenario} on {@code grid} to {@code file}, and returns
   * the warnings.
   */
  private static byte[] export(String name, Field call) throws IOException {
    Scenario scenario = scenario(call);
    GridSize grid = grid(call.get("grid"));
    Plan plan = Capa.plan(scenario);
    Design design = Capa.design(scenario, Capa.integrate(scenario, plan));
    boolean current = name.equals("current");
    Sampled field =
        current ? Capa.current(scenario, design, grid) : Capa.echo(scenario, design, grid);
    String file = call.get("file").text();
    WholeFile.write(
        Path.of(file),
        out ->
            ArrayFormat.ofName(file).orElseThrow().writeField(name, scenario.scene(), field, out));
    List<Notice> warnings =
        Stream.of(plan.warnings(), design.warnings(), field.warnings())
            .flatMap(List::stream)
            .toList();
    return Json.write(TreeWriter.write(warnings));
  }

  /** Follows the targets of the truth file {@code file}. Each step is an item. */
  private static void track(Field call, Consumer<byte[]> items) throws IOException {
    Scenario scenario = scenario(call);
    Simulator world;
    try (InputStream truth = Files.newInputStream(Path.of(call.get("file").text()))) {
      world = new Simulator(scenario, TruthFile.read(truth, scenario));
    }
    LocalLoop.run(world, LocalStages::compute, step -> items.accept(Events.encode(step)));
  }

  private static void compute(
      int count, IntFunction<Submission> inputs, ObjIntConsumer<Report> reports)
      throws InterruptedException {
    if (count == 1) {
      // Starting a thread would take as long as a small scenario does.
      Lookahead.run(1, inputs, 1, scenario -> () -> LocalStages.compute(scenario), reports);
      return;
    }
    ExecutorService threads = Executors.newFixedThreadPool(CORES, new DaemonThreads("scenario"));
    try {
      Lookahead.run(
          count,
          inputs,
          4 * CORES,
          scenario -> awaiting(threads.submit(() -> LocalStages.compute(scenario))),
          reports);
    } finally {
      threads.shutdownNow();
    }
  }

  private static Lookahead.Begun awaiting(Future<Report> report) {
    return () -> {
      try {
        return report.get();
      } catch (ExecutionException e) {
        throw new IllegalStateException(e.getCause());
      }
    };
  }

  /** One unreadable scenario among many gets its own report. */
  private static Submission submission(String json) {
    try {
      return ScenarioReader.fromTree(parse(json));
    } catch (MalformedException e) {
      return ScenarioReader.read(json.getBytes(UTF_8));
    }
  }

  private static Scenario scenario(Field call) {
    return ScenarioReader.fromTree(call.get("scenario").value()).orThrow();
  }

  private static @Nullable GridSize grid(Field grid) {
    if (!grid.isPresent()) {
      return null;
    }
    List<Integer> counts =
        grid.items(2, "two whole numbers, nx and ny").stream().map(n -> n.integer(1)).toList();
    if (!grid.errors().isEmpty()) {
      throw new RejectedException(grid.errors());
    }
    return new GridSize(counts.get(0), counts.get(1));
  }

  private static Object parse(String json) {
    return Json.parse(json.getBytes(UTF_8));
  }
}
