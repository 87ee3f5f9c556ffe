package capa.files;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * How a binary file stores one real number.
 *
 * @param kind NumPy's letter: f for floating, i for signed and u for unsigned
 * @param width in bytes
 */
record NumberType(char kind, int width, ByteOrder order) {
  boolean isReadable() {
    return width == 8 || width == 4 || width == 2 || (width == 1 && kind != 'f');
  }

  double get(ByteBuffer bytes, int at) {
    bytes.order(order);
    long bits =
        switch (width) {
          case 8 -> bytes.getLong(at);
          case 4 -> bytes.getInt(at);
          case 2 -> bytes.getShort(at);
          default -> bytes.get(at);
        };
    if (kind == 'f') {
      return width == 8
          ? Double.longBitsToDouble(bits)
          : width == 4 ? Float.intBitsToFloat((int) bits) : half((int) bits);
    }
    return kind == 'u' && bits < 0 ? bits + Math.scalb(1.0, 8 * width) : bits;
  }

  /** Decodes an IEEE 754 half-precision number. */
  private static double half(int bits) {
    int exponent = bits >> 10 & 0x1F;
    int fraction = bits & 0x3FF;
    double size =
        exponent == 0x1F
            ? Double.NaN
            : exponent == 0
                ? Math.scalb((double) fraction, -24)
                : Math.scalb(1024.0 + fraction, exponent - 25);
    return bits < 0 ? -size : size;
  }
}
