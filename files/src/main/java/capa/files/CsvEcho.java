package capa.files;

import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scene.Aperture;
import capa.scene.Complex;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads an echo from a table: a row for each sample, or a row for each x with a column, or two, for
 * each y.
 */
final class CsvEcho {
  private static final String[] REAL = {"re", "real", "realpart", "echore", "echoreal", "inphase"};
  private static final String[] IMAGINARY = {
    "im", "imag", "imaginary", "imaginarypart", "imagpart", "echoim", "echoimag", "quadrature"
  };
  private static final int NONE = -1;

  private final CsvReader csv;
  private final Aperture aperture;
  private final List<Notice> warnings;
  private final DoubleStream.Builder re = DoubleStream.builder();
  private final DoubleStream.Builder im = DoubleStream.builder();
  private int count;

  /**
   * The columns of a table with a row for each sample. Without {@code im}, {@code re} holds complex
   * text.
   */
  private record Columns(int snapshot, int x, int y, int re, int im) {}

  CsvEcho(CsvReader csv, Aperture aperture, List<Notice> warnings) {
    this.csv = csv;
    this.aperture = aperture;
    this.warnings = warnings;
  }

  NumericArray read() throws IOException {
    CsvReader.Row first = csv.next();
    List<String> header = csv.header();
    if (first != null
        && numbersTheColumns(first)
        && (header.size() < 2 || first.cells().size() > 5)) {
      header = first.cells();
      first = csv.next();
    }
    if (first == null) {
      throw FileFault.of("wrong-shape", "the file holds no rows of numbers");
    }
    Columns columns = named(first);
    boolean labelled =
        header.size() > 1
            && header.size() == first.cells().size()
            && CsvReader.plainName(header.get(0)).matches("|x|xm|xy|i|ix|row|index|unnamed0");
    if (columns == null && !labelled && realColumns(header).isEmpty()) {
      columns = unnamed(first);
    }
    return columns == null ? matrix(first, header, labelled ? 1 : 0) : samples(first, columns);
  }

  /** Whether a row is 0, 1, 2, … or 1, 2, 3, …, as a data frame's header is. */
  private static boolean numbersTheColumns(CsvReader.Row row) {
    List<String> cells = row.cells().subList(row.cell(0).isEmpty() ? 1 : 0, row.cells().size());
    int start = cells.get(0).equals("1") ? 1 : 0;
    return IntStream.range(0, cells.size())
            .allMatch(i -> cells.get(i).equals(Integer.toString(start + i)))
        && (cells.size() > 1 || start == 0);
  }

  private @Nullable Columns named(CsvReader.Row first) {
    if (realColumns(csv.header()).size() > 1) {
      return null;
    }
    boolean quadrature = csv.column("i") != NONE && csv.column("q") != NONE;
    int real = quadrature ? csv.column("i") : csv.column(REAL);
    int imaginary = quadrature ? csv.column("q") : csv.column(IMAGINARY);
    int x = csv.column("x", "xm", "ix", "xindex", "row", quadrature ? "x" : "i");
    int y = csv.column("y", "ym", "iy", "yindex", "column", "col", "j");
    if (real == NONE && imaginary == NONE && x != NONE && y != NONE) {
      real =
          IntStream.range(0, first.cells().size())
              .filter(i -> NumberText.isImaginary(first.cell(i)))
              .findFirst()
              .orElse(csv.column("value", "echo"));
    } else if (real == NONE && imaginary == NONE) {
      return null;
    } else if (imaginary == NONE) {
      real = NONE;
    }
    if (real == NONE || (x == NONE) != (y == NONE)) {
      throw FileFault.of(
          "wrong-shape",
          "the header needs the columns x, y, re and im, but has "
              + FileFault.quoted(String.join(", ", csv.header())));
    }
    return new Columns(csv.column("snapshot", "snap", "l"), x, y, real, imaginary);
  }

  /** A narrow table is taken as [[snapshot,] x, y,] and then the value. */
  private @Nullable Columns unnamed(CsvReader.Row first) {
    int width = first.cells().size();
    long complex = first.cells().stream().filter(NumberText::isImaginary).count();
    int keys = width - (complex == 0 ? 2 : 1);
    if (complex > 1 || (keys != 0 && keys != 2 && keys != 3)) {
      return null;
    }
    if (csv.header().size() == width && width > 1) {
      throw FileFault.of(
          "wrong-shape",
          "the header needs the columns x, y, re and im, but has "
              + FileFault.quoted(String.join(", ", csv.header())));
    }
    return new Columns(
        keys == 3 ? 0 : NONE,
        keys == 0 ? NONE : keys - 2,
        keys == 0 ? NONE : keys - 1,
        keys,
        complex == 0 ? keys + 1 : NONE);
  }

  private static List<Integer> realColumns(List<String> header) {
    return matching(header, "(re|real)(y?\\d*)|y?\\d+(re|real)");
  }

  private static List<Integer> matching(List<String> header, String form) {
    return IntStream.range(0, header.size())
        .filter(i -> CsvReader.plainName(header.get(i)).matches(form))
        .boxed()
        .toList();
  }

  private NumericArray samples(CsvReader.Row first, Columns columns) throws IOException {
    CellPlaces places = new CellPlaces();
    int width = Math.max(first.cells().size(), csv.header().size());
    for (CsvReader.Row row = first; row != null; row = csv.next()) {
      if (row.cells().size() > width) {
        throw row.fault(
            "wrong-shape", "has " + row.cells().size() + " columns, but the table has " + width);
      }
      add(row, columns.re(), columns.im());
      if (columns.x() != NONE) {
        places.add(
            row.line(),
            columns.snapshot() == NONE ? 0 : csv.number(row, columns.snapshot()),
            csv.number(row, columns.x()),
            csv.number(row, columns.y()));
      }
    }
    NumericArray flat = array(count);
    return columns.x() == NONE ? flat : places.arrange(flat, aperture, warnings);
  }

  private NumericArray matrix(CsvReader.Row first, List<String> header, int skipped)
      throws IOException {
    int width = first.cells().size();
    List<Integer> real = realColumns(header);
    List<Integer> imaginary =
        matching(header, "(im|imag|imaginary)(y?\\d*)|y?\\d+(im|imag|imaginary)");
    if (first.cells().stream().anyMatch(NumberText::isImaginary)) {
      real = IntStream.range(skipped, width).boxed().toList();
      imaginary = Collections.nCopies(real.size(), NONE);
    } else if (real.isEmpty() || real.size() != imaginary.size()) {
      if ((width - skipped) % 2 != 0) {
        throw first.fault("wrong-type", "the table " + Variable.NOT_COMPLEX);
      }
      real = IntStream.range(0, (width - skipped) / 2).mapToObj(i -> skipped + 2 * i).toList();
      imaginary = real.stream().map(i -> i + 1).toList();
      warnings.add(
          new Notice(
              "assumed-layout",
              "echo",
              "the table has only real numbers, so its columns were read as re, im, re, im, ...; name them re0, im0, re1, ... to be sure"));
    }
    for (CsvReader.Row row = first; row != null; row = csv.next()) {
      if (row.cells().size() != width) {
        throw row.fault(
            "wrong-shape",
            "has "
                + row.cells().size()
                + " columns, but line "
                + first.line()
                + " has "
                + width
                + "; is the file cut short?");
      }
      for (int j = 0; j < real.size(); j++) {
        add(row, real.get(j), imaginary.get(j));
      }
    }
    NumericArray array = array(count / real.size(), real.size());
    if (imaginary.get(0) == NONE
        && IntStream.range(0, array.shape()[0])
            .allMatch(i -> array.im()[i * array.shape()[1]] == 0)) {
      throw first.fault(
          "wrong-shape",
          "column "
              + (skipped + 1)
              + " holds only real numbers; if they label the rows, remove it or head it x");
    }
    return array;
  }

  private void add(CsvReader.Row row, int real, int imaginary) {
    if (++count > Limits.ECHO_SAMPLES) {
      throw row.fault(
          "too-large", "the file has more than the limit of " + Limits.ECHO_SAMPLES + " samples");
    }
    Complex value =
        imaginary == NONE
            ? csv.complex(row, real)
            : new Complex(csv.number(row, real), csv.number(row, imaginary));
    re.add(value.re());
    im.add(value.im());
  }

  private NumericArray array(int... shape) {
    return new NumericArray(shape, re.build().toArray(), im.build().toArray());
  }
}
