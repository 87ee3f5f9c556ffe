package capa.cli.output;

import capa.files.WholeFile;
import capa.plots.Figure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Saves figures, each as SVG and PNG. */
public final class FigureFiles {
  private FigureFiles() {}

  /** Makes a folder for output, so that a bad path shows before the work and not after it. */
  public static void prepare(Path folder) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      if (!Files.isWritable(folder)) {
        throw new IOException("permission denied");
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write into " + folder + ": " + WholeFile.cause(e), e);
    }
  }

  /** Writes a figure. The stem is the files' path without an extension. */
  public static void write(Path stem, Figure figure) throws IOException {
    WholeFile.write(Path.of(stem + ".svg"), figure.svg());
    WholeFile.write(Path.of(stem + ".png"), figure.png());
  }

  /** Writes a figure under its CSV file's name. */
  public static void writeBeside(Path table, Figure figure) throws IOException {
    write(Path.of(table.toString().replaceFirst("(?i)\\.csv$", "")), figure);
  }

  static void delete(Path stem) throws IOException {
    Files.deleteIfExists(Path.of(stem + ".svg"));
    Files.deleteIfExists(Path.of(stem + ".png"));
  }
}
