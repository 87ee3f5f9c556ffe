package capa.files;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Writes an uncompressed MAT-file of level 5. */
final class MatWriter {
  private static final int TEXT_BYTES = 116;

  private final OutputStream out;
  private final ByteBuffer word = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);

  private MatWriter(OutputStream out) {
    this.out = out;
  }

  static void write(Map<String, NumericArray> arrays, OutputStream out) throws IOException {
    String text = "MATLAB 5.0 MAT-file, written by capa";
    out.write((text + " ".repeat(TEXT_BYTES - text.length())).getBytes(StandardCharsets.US_ASCII));
    out.write(new byte[] {0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 'I', 'M'});
    for (Map.Entry<String, NumericArray> array : arrays.entrySet()) {
      new MatWriter(out).variable(array.getKey(), array.getValue());
    }
  }

  private void variable(String name, NumericArray array) throws IOException {
    int[] shape = array.shape().length < 2 ? new int[] {array.re().length, 1} : array.shape();
    List<double[]> parts =
        array.isComplex() ? List.of(array.re(), array.im()) : List.of(array.re());
    pair(
        MatElements.MATRIX,
        Math.toIntExact(
            16
                + 8
                + padded(4 * shape.length)
                + 8
                + padded(name.length())
                + parts.size() * (8 + 8L * array.re().length)));
    pair(MatElements.UINT32, 8);
    pair(MatElements.DOUBLE_CLASS | (array.isComplex() ? MatElements.COMPLEX_FLAG : 0), 0);
    pair(MatElements.INT32, 4 * shape.length);
    for (int i = 0; i < shape.length; i += 2) {
      pair(shape[i], i + 1 < shape.length ? shape[i + 1] : 0);
    }
    pair(MatElements.INT8, name.length());
    out.write(Arrays.copyOf(name.getBytes(StandardCharsets.US_ASCII), padded(name.length())));
    for (double[] part : parts) {
      pair(MatElements.DOUBLE, 8 * part.length);
      for (int n = 0; n < part.length; n++) {
        out.write(word.putDouble(0, part[array.fromFortranOrder(n)]).array());
      }
    }
  }

  private void pair(int first, int second) throws IOException {
    out.write(word.putInt(0, first).putInt(4, second).array());
  }

  private static int padded(int bytes) {
    return (bytes + 7) / 8 * 8;
  }
}
