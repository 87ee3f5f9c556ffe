package capa.cli.track;

import capa.cli.ProgressLine;
import capa.study.RandomPaths;
import capa.study.Simulator;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Times a loop over Kafka. */
@Command(
    name = "track-benchmark",
    sortOptions = false,
    header = "Time the steps of a tracking loop over Kafka, by stage.",
    description =
        "Each of the scenario's targets takes a random path, 4 to 8 m away. With the embedded broker it also shows the live heap as the run goes on.")
public final class BenchmarkCommand implements Callable<Integer> {
  private static final int WARM_UP_STEPS = 500;
  private static final int MIN_STEPS = 100;
  private static final int MAX_STEPS = 1_000_000;

  @Spec private CommandSpec command;

  @Parameters(paramLabel = "SCENARIO", description = "JSON or YAML; - is standard input.")
  private String file;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Steps to time, after 500 that warm up (default: 1000).")
  private int steps = 1000;

  @Mixin private BrokerOptions broker = new BrokerOptions();

  @Override
  public Integer call() {
    if (steps < MIN_STEPS || steps > MAX_STEPS) {
      throw new ParameterException(
          command.commandLine(),
          "--steps must be between " + MIN_STEPS + " and " + MAX_STEPS + ".");
    }
    int total = WARM_UP_STEPS + steps;
    Simulator world = RandomPaths.world(WorldFiles.scenario(file), 0, total);
    StepClock clock = new StepClock(total, WARM_UP_STEPS, !broker.isRemote());
    try (ProgressLine progress =
        new ProgressLine(
            command.commandLine().getErr(), () -> "Step " + clock.steps() + " of " + total)) {
      broker.run(world, clock);
    }
    clock.print(command.commandLine().getOut());
    command.commandLine().getOut().flush();
    return 0;
  }
}
