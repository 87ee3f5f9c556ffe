package capa.cli.track;

import capa.cli.CommandFailure;
import capa.cli.LocalRunner;
import capa.cli.ProgressLine;
import capa.cli.output.Display;
import capa.events.Events;
import capa.events.TreeWriter;
import capa.events.tracking.TrackEvent;
import capa.scene.Point;
import capa.session.LocalLoop;
import capa.study.Simulator;
import capa.study.TrackingScore;
import capa.testbed.SimulatedRun;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The closed loop against a simulated world. */
@Command(
    name = "track",
    sortOptions = false,
    header = "Follow moving targets in a simulated world.",
    description =
        "Each step predicts the targets, designs currents for the predictions' uncertainty, estimates from the echo and updates the tracks. The scenario's targets are the first guesses, in the order in which the truth file first names them.")
public final class TrackingCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Parameters(paramLabel = "SCENARIO", description = "JSON or YAML; - is standard input.")
  private String scenario;

  @Option(
      names = "--truth",
      required = true,
      paramLabel = "CSV",
      description =
          "The world, with the columns time, target, x, y, z, and perhaps vx, vy, vz. Each time is a step.")
  private Path truth;

  @Option(names = "--json", description = "Print each step as one line of JSON, and nothing else.")
  private boolean json;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "Also write the tracks, and plots of paths, errors and the bound, into this folder.")
  private @Nullable Path folder;

  @Option(names = "--local", description = "Call the stages directly, with no broker.")
  private boolean local;

  @Mixin private BrokerOptions broker = new BrokerOptions();

  @Override
  public Integer call() throws IOException {
    if (local && broker.given()) {
      throw new ParameterException(
          command.commandLine(),
          "A local run uses no broker, so it takes neither --timeout nor the options that name one.");
    }
    Simulator world = WorldFiles.read(WorldFiles.scenario(scenario), truth);
    TrackPlots plots = folder == null ? null : new TrackPlots(folder, world);
    PrintWriter out = command.commandLine().getOut();
    TrackingScore score = new TrackingScore();
    AtomicReference<TrackEvent> last = new AtomicReference<>();
    Supplier<String> status =
        () ->
            Optional.ofNullable(last.get())
                .map(step -> "Step " + (step.step() + 1) + " of " + world.truth().frames().size())
                .orElse("Starting");
    try (ProgressLine progress = new ProgressLine(command.commandLine().getErr(), status)) {
      SimulatedRun.Listener listener =
          step -> {
            last.set(step);
            score.add(world.truth(), step.step(), step.targets());
            if (plots != null) {
              plots.add(step);
            }
            if (json) {
              progress.aside(() -> print(out, step));
            }
          };
      if (local) {
        LocalLoop.run(world, LocalRunner::compute, listener);
      } else {
        broker.run(world, listener);
      }
    } finally {
      if (plots != null) {
        plots.save();
      }
    }
    TrackEvent end = last.get();
    if (!json && end != null) {
      summarise(out, end, score);
    }
    return 0;
  }

  /** Leaves out the run's token, so that the same world always prints the same lines. */
  private static void print(PrintWriter out, TrackEvent step) {
    out.println(
        Display.json(
            TreeWriter.object(
                "version",
                Events.VERSION,
                "id",
                step.id(),
                "step",
                step.step(),
                "time",
                step.time(),
                "targets",
                step.targets())));
    if (out.checkError()) {
      throw new CommandFailure("Cannot write to standard output.");
    }
  }

  private static void summarise(PrintWriter out, TrackEvent end, TrackingScore score) {
    out.println(
        Display.text(end.id())
            + ": "
            + Display.counted(end.step() + 1, "step")
            + ", ending at "
            + Display.digits(end.time(), 12)
            + " s");
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of("track", "status", "position (m)", "speed", "error bar", "of velocity")));
    for (TrackEvent.Followed track : end.targets()) {
      Point at = track.position();
      rows.add(
          List.of(
              Display.text(track.id()),
              TreeWriter.write(track.status()).toString(),
              String.format(Locale.ROOT, "%.4f, %.4f, %.4f", at.x(), at.y(), at.z()),
              Display.measure(track.velocity().length(), "m/s"),
              Display.measure(Math.sqrt(track.motion().positionCovariance().trace()), "m"),
              Display.measure(Math.sqrt(track.motion().velocityCovariance().trace()), "m/s")));
    }
    out.print(Display.columns(rows));
    if (!score.isEmpty()) {
      out.println("Against the truth, after the first " + TrackingScore.SETTLING_STEPS + " steps:");
      out.print(Display.columns(List.of(ScoreView.HEADINGS, ScoreView.cells(score))));
    }
    out.flush();
  }
}
