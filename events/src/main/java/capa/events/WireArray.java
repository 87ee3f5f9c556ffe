package capa.events;

import capa.matrix.ComplexMatrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * An array in an observation: its {@code shape}, its {@code dtype}, and its {@code data} in base64,
 * little-endian and with the last index running fastest.
 *
 * @param im empty for real numbers
 */
@SuppressWarnings("ArrayRecordComponent")
record WireArray(int[] shape, double[] re, double[] im) {
  private static final int MAX_RANK = 8;

  /** How numbers are stored, by NumPy's names. */
  enum Type {
    COMPLEX128(16),
    COMPLEX64(8),
    FLOAT64(8),
    FLOAT32(4),
    INT64(8),
    INT32(4),
    INT16(2),
    UINT16(2);

    private final int bytes;

    Type(int bytes) {
      this.bytes = bytes;
    }

    private ToDoubleFunction<ByteBuffer> part() {
      return switch (this) {
        case COMPLEX128, FLOAT64 -> ByteBuffer::getDouble;
        case COMPLEX64, FLOAT32 -> ByteBuffer::getFloat;
        case INT64 -> buffer -> (double) buffer.getLong();
        case INT32 -> ByteBuffer::getInt;
        case INT16 -> ByteBuffer::getShort;
        case UINT16 -> ByteBuffer::getChar;
      };
    }
  }

  /** Reads complex numbers, or returns null if the document has errors. */
  static @Nullable WireArray readComplex(Field field) {
    return encoded(field, Type.COMPLEX128, Type.COMPLEX64);
  }

  /**
   * Reads an array whose real numbers may also be plain JSON, as one number or as nested lists. It
   * returns null if the document has errors.
   */
  static @Nullable WireArray read(Field field, Quantity quantity) {
    return field.value() instanceof Map ? encoded(field, Type.values()) : plain(field, quantity);
  }

  /** Samples that are all exactly floats are sent as complex64, in half the bytes. */
  static Map<String, Object> write(ComplexMatrix samples, List<Integer> shape) {
    double[] re = samples.re();
    double[] im = samples.im();
    float[] parts = new float[2 * re.length];
    for (int i = 0; i < re.length; i++) {
      parts[2 * i] = (float) re[i];
      parts[2 * i + 1] = (float) im[i];
      if (isRounded(re[i], parts[2 * i]) || isRounded(im[i], parts[2 * i + 1])) {
        return tree(shape, Type.COMPLEX128, TreeWriter.bytes(samples));
      }
    }
    ByteBuffer bytes = allocate(Type.COMPLEX64, re.length);
    bytes.asFloatBuffer().put(parts);
    return tree(shape, Type.COMPLEX64, bytes.array());
  }

  private static boolean isRounded(double exact, float stored) {
    return exact != stored && !Double.isNaN(exact);
  }

  static Map<String, Object> write(double[] values, List<Integer> shape) {
    ByteBuffer bytes = allocate(Type.FLOAT64, values.length);
    bytes.asDoubleBuffer().put(values);
    return tree(shape, Type.FLOAT64, bytes.array());
  }

  private static ByteBuffer allocate(Type type, int count) {
    return ByteBuffer.allocate(type.bytes * count).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static Map<String, Object> tree(List<Integer> shape, Type type, byte[] data) {
    return TreeWriter.object("shape", shape, "dtype", type, "data", data);
  }

  private static @Nullable WireArray encoded(Field field, Type... types) {
    field.only("shape", "dtype", "data");
    Field shape = field.require("shape");
    if (shape.value() instanceof List<?> list && !shape.isWithin(list.size(), MAX_RANK, "axes")) {
      return null;
    }
    int[] sizes =
        shape.items("a list of sizes").stream()
            .mapToInt(size -> size.count(Integer.MAX_VALUE, "values"))
            .toArray();
    Type type = field.get("dtype").choice(types, Type.COMPLEX128);
    Field data = field.require("data");
    ByteBuffer bytes = Values.base64(data);
    double needed = Arrays.stream(sizes).asDoubleStream().reduce(type.bytes, (a, b) -> a * b);
    if (needed > Observations.MAX_ECHO_BYTES) {
      shape.reject(
          "too-large",
          String.format(
              Locale.ROOT,
              "needs %.0f bytes, over the limit of %d; complex64 takes half of complex128, and capa locate takes larger files",
              needed,
              Observations.MAX_ECHO_BYTES));
    } else if (field.errors().isEmpty() && needed != bytes.remaining()) {
      data.reject(
          "wrong-shape",
          "holds "
              + bytes.remaining()
              + " bytes, but the shape and the dtype "
              + Names.of(type)
              + " need "
              + (long) needed);
    }
    if (!field.errors().isEmpty()) {
      return null;
    }
    double[] re = new double[bytes.remaining() / type.bytes];
    double[] im = new double[type == Type.COMPLEX128 || type == Type.COMPLEX64 ? re.length : 0];
    ToDoubleFunction<ByteBuffer> part = type.part();
    for (int i = 0; i < re.length; i++) {
      re[i] = part.applyAsDouble(bytes);
      if (im.length > 0) {
        im[i] = part.applyAsDouble(bytes);
      }
    }
    return new WireArray(sizes, re, im);
  }

  private static @Nullable WireArray plain(Field field, Quantity quantity) {
    List<Integer> shape = new ArrayList<>();
    for (Object first = field.value(); first instanceof List<?> list; ) {
      shape.add(list.size());
      first = list.isEmpty() ? Json.NULL : list.get(0);
    }
    DoubleStream.Builder values = DoubleStream.builder();
    collect(field, shape, quantity, values);
    return field.errors().isEmpty()
        ? new WireArray(
            shape.stream().mapToInt(size -> size).toArray(),
            values.build().toArray(),
            new double[0])
        : null;
  }

  private static void collect(
      Field field, List<Integer> shape, Quantity quantity, DoubleStream.Builder values) {
    if (shape.isEmpty()) {
      values.add(field.number(quantity, 0));
    } else if (field.value() instanceof List<?> list && list.size() == shape.get(0)) {
      List<Integer> inner = shape.subList(1, shape.size());
      field.forEachItem(item -> collect(item, inner, quantity, values));
    } else {
      field.expected("a list of " + shape.get(0) + ", as the first is");
    }
  }
}
