package capa.cli.study;

import capa.cli.output.Display;
import capa.cli.output.FigureFiles;
import capa.files.CsvLine;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** Where a study's table goes. */
final class TableOptions {
  @Option(
      names = "--out",
      paramLabel = "CSV",
      description =
          "The table, with its plot beside it as .svg and .png. A folder gets the default name (default: ${COMMAND-NAME}.csv).")
  private @Nullable Path out;

  @Option(names = "--json", description = "Print each row as one line of JSON, and nothing else.")
  private boolean json;

  static void writeRow(OutputStream csv, List<?> row) throws IOException {
    csv.write(CsvLine.of(row).getBytes(StandardCharsets.UTF_8));
  }

  /** The path of the CSV file. Its folder is created if need be. */
  Path file(CommandSpec command) {
    String defaultName = command.name() + ".csv";
    Path file =
        out == null
            ? Path.of(defaultName)
            : out.toString().toLowerCase(Locale.ROOT).endsWith(".csv")
                ? out
                : out.resolve(defaultName);
    FigureFiles.prepare(Objects.requireNonNullElse(file.getParent(), Path.of(".")));
    return file;
  }

  /** Prints a row as JSON if that was asked for, without its empty cells. */
  void printJson(CommandSpec command, List<String> columns, List<?> row) {
    if (json) {
      Map<String, Object> object = new LinkedHashMap<>();
      for (int i = 0; i < row.size(); i++) {
        if (!"".equals(row.get(i)) && !row.get(i).equals(Double.NaN)) {
          object.put(columns.get(i), row.get(i));
        }
      }
      command.commandLine().getOut().println(Display.json(object));
    }
  }

  /** Prints text for a person, out of the way of any JSON. */
  void printText(CommandSpec command, String text) {
    (json ? command.commandLine().getErr() : command.commandLine().getOut()).println(text);
  }
}
