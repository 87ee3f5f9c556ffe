package capa.cli.output;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that gives reports. */
public final class OutputOptions {
  @Option(
      names = "--json",
      description = "Print each report as one line of JSON, and nothing else.")
  private boolean json;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Also write each report and its plots into this folder.")
  private @Nullable Path folder;

  /** Fails at once if the folder cannot be made, before any work is done. */
  public ReportSink open(PrintWriter out) {
    return new ReportSink(out, json, folder == null ? null : new ReportFolder(folder));
  }
}
