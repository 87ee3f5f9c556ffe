package capa.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.events.Events;
import capa.events.Field;
import capa.events.Json;
import capa.events.MalformedException;
import capa.events.Report;
import capa.events.ScenarioReader;
import capa.events.Submission;
import capa.events.sweep.ParameterGrid;
import capa.events.sweep.SweepMessages;
import capa.runtime.DaemonThreads;
import capa.runtime.Lookahead;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.study.Simulator;
import capa.testbed.TruthFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;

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
      case "montecarlo" -> items.accept(Json.write(StudyCalls.monteCarlo(only(arguments))));
      case "tradeoff" -> items.accept(Json.write(StudyCalls.tradeOff(only(arguments))));
      case "current", "echo" -> items.accept(FileCalls.export(name, only(arguments)));
      case "locate" -> FileCalls.locate(only(arguments), items);
      case "track" -> track(only(arguments), items);
      case "track-frames" -> FileCalls.trackFrames(only(arguments), items);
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

  /** Follows the targets of the truth file {@code file}. Each step is an item. */
  private static void track(Field call, Consumer<byte[]> items) throws IOException {
    Scenario scenario = scenario(call);
    Simulator world;
    try (InputStream truth = Files.newInputStream(Path.of(call.get("file").text()))) {
      world = new Simulator(scenario, TruthFile.read(truth, scenario));
    }
    LocalLoop.run(world, LocalStages::compute, step -> items.accept(Events.encode(step)));
  }

  static void compute(int count, IntFunction<Submission> inputs, ObjIntConsumer<Report> reports)
      throws InterruptedException {
    if (count == 1) {
      // Starting a thread would take as long as a small scenario does.
      Lookahead.run(1, inputs, 1, scenario -> () -> LocalStages.compute(scenario), reports);
      return;
    }
    ExecutorService threads = new DaemonThreads("scenario").newPool();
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

  static Scenario scenario(Field call) {
    return ScenarioReader.fromTree(call.get("scenario").value()).orThrow();
  }

  /** Throws the errors that reading a call's arguments has found. */
  static void requireValid(Field argument) {
    if (!argument.errors().isEmpty()) {
      throw new RejectedException(argument.errors());
    }
  }

  private static Field only(List<String> arguments) {
    return Field.root(parse(arguments.get(0)));
  }

  private static Object parse(String json) {
    return Json.parse(json.getBytes(UTF_8));
  }
}
