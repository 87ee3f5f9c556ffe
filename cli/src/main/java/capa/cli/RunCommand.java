package capa.cli;

import capa.Capa;
import capa.cli.output.OutputOptions;
import capa.cli.output.ReportSink;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The main job: scenarios in, reports out. */
@Command(
    name = "run",
    sortOptions = false,
    header = "Design the current for each scenario, and report its bound and estimates.",
    description =
        "Scenarios go through the four services over Kafka. A broker and the services start in this process, unless --bootstrap-servers or --local is given.",
    footer = {
      "%nExamples:",
      "  capa run examples/two-targets.json",
      "  capa run --local --json --out results scenes.jsonl"
    })
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "Scenarios in JSON, YAML or JSON Lines; - is standard input.")
  private List<String> files;

  @Mixin private OutputOptions output;
  @Mixin private RunnerOptions where;

  @Override
  public Integer call() {
    Capa.preferScalarKernel();
    PrintWriter out = command.commandLine().getOut();
    AtomicLong reported = new AtomicLong();
    try (ScenarioFiles inputs = new ScenarioFiles(files);
        ProgressLine progress =
            new ProgressLine(
                command.commandLine().getErr(),
                () -> "Running: " + reported + " of " + inputs.count() + " scenarios reported");
        Runner runner = where.open()) {
      ReportSink sink = output.open(out);
      runner.run(
          inputs,
          report -> {
            progress.aside(() -> sink.accept(report));
            reported.incrementAndGet();
            if (out.checkError()) {
              throw new CommandFailure("Cannot write to standard output.");
            }
          });
      return sink.exitCode();
    }
  }
}
