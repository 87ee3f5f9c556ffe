package capa.events;

import capa.matrix.ComplexMatrix;
import capa.scenario.GridSize;
import capa.scene.Axis;
import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Interval;
import capa.scene.Plane;
import capa.scene.Point;
import capa.scene.Polar;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the small values that scenarios, events and reports share. */
final class Values {
  private static final int PLANE_POINTS = 101;
  private static final double SYMMETRY_TOLERANCE = 1e-6;

  private Values() {}

  /** Reads a point given as [x, y, z], or as a range and angles. */
  static Point point(Field field) {
    if (field.value() instanceof Map) {
      return polar(field, field.only("range", "azimuth", "elevation").require("range"));
    }
    double[] xyz =
        numbers(
            field, 3, "[x, y, z], or an object with range, azimuth and elevation", Quantity.LENGTH);
    return new Point(xyz[0], xyz[1], xyz[2]);
  }

  /** Reads a direction, which is a point whose range may be left out. */
  static Point direction(Field field) {
    return field.value() instanceof Map
        ? polar(field, field.only("range", "azimuth", "elevation").get("range"))
        : point(field);
  }

  private static Point polar(Field field, Field range) {
    double metres = range.number(Quantity.LENGTH, 1);
    if (metres < 0) {
      range.reject("out-of-range", "must not be negative");
    }
    return new Polar(
            metres,
            field.get("azimuth").number(Quantity.ANGLE, 0),
            field.get("elevation").number(Quantity.ANGLE, 0))
        .toPoint();
  }

  static Interval interval(Field field) {
    double[] ends = numbers(field, 2, "[min, max]", Quantity.LENGTH);
    return new Interval(ends[0], ends[1]);
  }

  static Complex complex(Field field) {
    if (field.value() instanceof Number
        || (field.value() instanceof String text && text.matches("[-+.\\deE]+"))) {
      return new Complex(field.number(Quantity.PLAIN, 0), 0);
    }
    Complex written = field.value() instanceof String text ? complex(text) : null;
    if (written != null) {
      return written;
    }
    double[] parts = numbers(field, 2, "[re, im], or text such as \"10+10j\"", Quantity.PLAIN);
    return new Complex(parts[0], parts[1]);
  }

  /**
   * Parses a complex number as Python, MATLAB and capa's tables print it, or returns null for other
   * text.
   */
  private static @Nullable Complex complex(String text) {
    String number = "(?:\\d{1,40}+(?:\\.\\d{0,40}+)?|\\.\\d{1,40}+)(?:[eE][-+]?\\d{1,3})?";
    Matcher parts =
        Pattern.compile("(?:([-+]?" + number + ") ?(?=[-+]))?([-+]?) ?(" + number + ")?[ij]")
            .matcher(text.replace('−', '-').strip().replaceFirst("^\\((.*)\\)$", "$1"));
    if (!parts.matches()) {
      return null;
    }
    Complex value =
        new Complex(
            parts.group(1) == null ? 0 : Double.parseDouble(parts.group(1)),
            Double.parseDouble(parts.group(2) + (parts.group(3) == null ? "1" : parts.group(3))));
    return Double.isFinite(value.re()) && Double.isFinite(value.im()) ? value : null;
  }

  static GridSize grid(Field field) {
    return new GridSize(field.require("nx").integer(1), field.require("ny").integer(1));
  }

  static Covariance covariance(Field field) {
    List<Field> rows = field.items(3, "a 3 × 3 matrix, as three rows");
    double[][] matrix = new double[3][];
    for (int i = 0; i < 3; i++) {
      matrix[i] = numbers(rows.get(i), 3, "a row of three numbers", Quantity.AREA);
    }
    for (int i = 0; i < 3; i++) {
      for (int j = 0; j < i; j++) {
        if (Math.abs(matrix[i][j] - matrix[j][i])
            > SYMMETRY_TOLERANCE * Math.sqrt(Math.abs(matrix[i][i] * matrix[j][j]))) {
          field.reject(
              "not-symmetric",
              "must be symmetric, but ["
                  + j
                  + "]["
                  + i
                  + "] is "
                  + matrix[j][i]
                  + " and ["
                  + i
                  + "]["
                  + j
                  + "] is "
                  + matrix[i][j]);
        }
      }
    }
    return Covariance.ofBlock(matrix, 0);
  }

  /** Reads a plane. Two of x, y and z are spans, and the third is the plane's coordinate. */
  static Plane plane(Field field) {
    List<Axis> spans = new ArrayList<>();
    double at = 0;
    if (field.value() instanceof Map) {
      field.only("x", "y", "z", "points", "horizontal");
    }
    for (Axis axis : Axis.values()) {
      Field coordinate = field.get(Names.of(axis));
      if (coordinate.value() instanceof List) {
        spans.add(axis);
      } else {
        at = coordinate.number(Quantity.LENGTH, at);
      }
    }
    if (spans.size() != 2) {
      field.reject(
          "wrong-type",
          "must be a plane with two spans and one coordinate, such as {\"x\": [-7, 7], \"y\": 0, \"z\": [1, 9]}");
      spans = new ArrayList<>(List.of(Axis.X, Axis.Z));
    }
    Axis horizontal = field.get("horizontal").choice(spans.toArray(new Axis[0]), spans.get(0));
    spans.remove(horizontal);
    Field points = field.get("points");
    List<Field> counts =
        points.value() instanceof List
            ? points.items(2, "[columns, rows]")
            : List.of(points, points);
    return new Plane(
        horizontal,
        interval(field.get(Names.of(horizontal))),
        counts.get(0).integer(PLANE_POINTS),
        spans.get(0),
        interval(field.get(Names.of(spans.get(0)))),
        counts.get(1).integer(PLANE_POINTS),
        at);
  }

  /** The bytes of base64 text, which may be broken into lines. */
  static ByteBuffer base64(Field field) {
    if (field.value() instanceof byte[] notYetWritten) {
      return ByteBuffer.wrap(notYetWritten).order(ByteOrder.LITTLE_ENDIAN);
    }
    try {
      return ByteBuffer.wrap(Base64.getDecoder().decode(withoutLineBreaks(field.text())))
          .order(ByteOrder.LITTLE_ENDIAN);
    } catch (IllegalArgumentException e) {
      field.reject("wrong-type", "is not base64: " + e.getMessage());
      return ByteBuffer.allocate(0);
    }
  }

  /**
   * Removes line breaks. Searching for one first is many times quicker than a replacement that
   * finds nothing.
   */
  private static String withoutLineBreaks(String text) {
    return text.indexOf('\n') < 0 && text.indexOf('\r') < 0
        ? text
        : text.replace("\n", "").replace("\r", "");
  }

  static ComplexMatrix matrix(Field field) {
    int rows = field.require("rows").integer(0);
    int columns = field.require("columns").integer(0);
    ByteBuffer bytes = base64(field.require("data"));
    if (rows < 0 || columns < 0 || bytes.remaining() != 16.0 * rows * columns) {
      field.reject(
          "wrong-shape",
          "holds "
              + bytes.remaining()
              + " bytes, which is not "
              + rows
              + " × "
              + columns
              + " complex numbers");
      return new ComplexMatrix(0, 0);
    }
    ComplexMatrix matrix = new ComplexMatrix(rows, columns);
    for (int i = 0; i < rows * columns; i++) {
      matrix.re()[i] = bytes.getDouble();
      matrix.im()[i] = bytes.getDouble();
    }
    return matrix;
  }

  static double[] numbers(Field field, int count, String what, Quantity quantity) {
    List<Field> items = field.items(count, what);
    double[] numbers = new double[count];
    for (int i = 0; i < count; i++) {
      numbers[i] = items.get(i).number(quantity, 0);
    }
    return numbers;
  }
}
