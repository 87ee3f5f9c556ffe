package capa.files;

import capa.matrix.ComplexMatrix;
import capa.scenario.GridSize;
import capa.scene.Aperture;
import capa.scene.Interval;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The kinds of array file that capa writes. */
public enum ArrayFormat {
  NPY,
  NPZ,
  MAT,
  CSV;

  /** The version of the exports' layout, which .npz and .mat files carry as a variable. */
  public static final int VERSION = 1;

  /** The format that a file's ending names. */
  public static Optional<ArrayFormat> ofName(String name) {
    return Arrays.stream(values())
        .filter(format -> name.toUpperCase(Locale.ROOT).endsWith("." + format.name()))
        .findFirst();
  }

  /**
   * Writes values on the cells of an aperture, in the shape (snapshots, nx, ny), with the cells'
   * centres where the format has room.
   */
  public void writeField(
      String name, Aperture aperture, GridSize grid, ComplexMatrix samples, OutputStream out)
      throws IOException {
    double[] x = centres(aperture.x(), grid.nx());
    double[] y = centres(aperture.y(), grid.ny());
    if (this == CSV) {
      line(out, "snapshot", "x", "y", "re", "im");
      for (int i = 0; i < samples.re().length; i++) {
        line(
            out,
            i / samples.columns(),
            x[i / y.length % x.length],
            y[i % y.length],
            samples.re()[i],
            samples.im()[i]);
      }
      return;
    }
    Map<String, NumericArray> arrays =
        new LinkedHashMap<>(
            Map.of(name, NumericArray.of(samples, samples.rows(), x.length, y.length)));
    if (this != NPY) {
      arrays.put("x", NumericArray.vector(x));
      arrays.put("y", NumericArray.vector(y));
    }
    write(arrays, out);
  }

  /** Writes named arrays: exactly one for .npy, and none of more than two axes for .csv. */
  public void write(Map<String, NumericArray> arrays, OutputStream out) throws IOException {
    Map<String, NumericArray> versioned = new LinkedHashMap<>(arrays);
    versioned.put("version", NumericArray.scalar(VERSION));
    switch (this) {
      case NPY -> {
        if (arrays.size() != 1) {
          throw new IllegalArgumentException("a .npy file holds one array");
        }
        NumPyFormat.write(arrays.values().iterator().next(), out);
      }
      case NPZ -> NumPyFormat.writeArchive(versioned, out);
      case MAT -> MatWriter.write(versioned, out);
      case CSV -> writeEntries(versioned, out);
    }
  }

  /** The centres of equal cells that cover one side of an aperture. */
  public static double[] centres(Interval side, int cells) {
    return IntStream.range(0, cells)
        .mapToDouble(i -> side.min() + (i + 0.5) * side.length() / cells)
        .toArray();
  }

  private static void writeEntries(Map<String, NumericArray> arrays, OutputStream out)
      throws IOException {
    line(out, "name", "row", "column", "re", "im");
    for (Map.Entry<String, NumericArray> entry : arrays.entrySet()) {
      NumericArray array = entry.getValue();
      int columns = array.shape().length < 2 ? 1 : array.shape()[1];
      for (int i = 0; i < array.re().length; i++) {
        line(
            out,
            entry.getKey(),
            i / columns,
            i % columns,
            array.re()[i],
            array.isComplex() ? array.im()[i] : 0.0);
      }
    }
  }

  private static void line(OutputStream out, Object... cells) throws IOException {
    out.write(CsvLine.of(Arrays.asList(cells)).getBytes(StandardCharsets.UTF_8));
  }
}
