package capa.cli.track;

import capa.cli.ProgressLine;
import capa.cli.output.Display;
import capa.events.Events;
import capa.events.Report;
import capa.events.TreeWriter;
import capa.events.tracking.Looks;
import capa.events.tracking.TrackEvent;
import capa.scenario.Scenario;
import capa.session.LocalLoop;
import capa.study.RandomPaths;
import capa.study.Simulator;
import capa.study.TrackingScore;
import capa.testbed.SimulatedRun;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Sets the three strategies side by side, on the same paths and noise. */
@Command(
    name = "track-compare",
    sortOptions = false,
    header = "Compare ways of aiming a tracking loop.",
    description =
        "Follows the same paths with a current that is never redesigned, a point design at the prediction, and the uncertainty-aware design. It needs no broker.")
public final class CompareCommand implements Callable<Integer> {
  private static final int DEFAULT_WORLDS = 5;
  private static final int STEPS = 200;

  @Spec private CommandSpec command;

  @Parameters(paramLabel = "SCENARIO", description = "JSON or YAML; - is standard input.")
  private String file;

  @Option(
      names = "--truth",
      paramLabel = "CSV",
      description =
          "The world, as for track. Without it, each target takes random paths of 200 steps, 4 to 8 m away.")
  private @Nullable Path truth;

  @Option(
      names = "--worlds",
      paramLabel = "N",
      description = "How many random worlds (default: 5).")
  private @Nullable Integer count;

  @Option(names = "--json", description = "Print each strategy as one line of JSON, in SI units.")
  private boolean json;

  private final AtomicLong done = new AtomicLong();

  @Override
  public Integer call() {
    if (count != null && (truth != null || count < 1)) {
      throw new ParameterException(
          command.commandLine(),
          "--worlds takes a count of at least 1, and does not go with --truth.");
    }
    Scenario scenario = WorldFiles.scenario(file);
    Simulator given = truth == null ? null : WorldFiles.read(scenario, truth);
    int worlds = given != null ? 1 : Objects.requireNonNullElse(count, DEFAULT_WORLDS);
    long total =
        (long) Strategy.values().length
            * worlds
            * (given == null ? STEPS : given.truth().frames().size());
    List<StrategyRun> trials;
    try (ProgressLine progress =
        new ProgressLine(
            command.commandLine().getErr(), () -> "Step " + done.get() + " of " + total)) {
      trials =
          Stream.of(Strategy.values())
              .parallel()
              .map(
                  strategy -> {
                    StrategyRun trial = new StrategyRun(strategy);
                    IntStream.range(0, worlds)
                        .forEach(
                            n ->
                                trial.run(
                                    given != null ? given : RandomPaths.world(scenario, n, STEPS)));
                    return trial;
                  })
              .toList();
    }
    PrintWriter out = command.commandLine().getOut();
    if (json) {
      trials.forEach(trial -> out.println(Display.json(trial.tree())));
    } else {
      List<String> headings =
          Stream.of(List.of("strategy"), ScoreView.HEADINGS, List.of("searches"))
              .flatMap(List::stream)
              .toList();
      out.print(
          Display.columns(
              Stream.concat(Stream.of(headings), trials.stream().map(StrategyRun::cells))
                  .toList()));
    }
    out.flush();
    return 0;
  }

  private final class StrategyRun {
    private final Strategy strategy;
    private final TrackingScore score = new TrackingScore();
    private long searches;

    StrategyRun(Strategy strategy) {
      this.strategy = strategy;
    }

    void run(Simulator world) {
      LocalLoop.run(
          world,
          strategy.designer(),
          new SimulatedRun.Listener() {
            @Override
            public void step(TrackEvent event) {
              score.add(world.truth(), event.step(), event.targets());
              done.incrementAndGet();
            }

            @Override
            public void report(Report report) {
              searches += Looks.isSearch(report) ? 1 : 0;
            }
          });
    }

    List<String> cells() {
      return Stream.of(
              List.of(TreeWriter.write(strategy).toString()),
              ScoreView.cells(score),
              List.of("" + searches))
          .flatMap(List::stream)
          .toList();
    }

    Map<String, Object> tree() {
      Map<String, Object> tree =
          TreeWriter.object("version", Events.VERSION, "strategy", strategy, "searches", searches);
      tree.putAll(ScoreView.tree(score));
      return tree;
    }
  }
}
