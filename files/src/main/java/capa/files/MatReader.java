package capa.files;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads one variable of a MAT-file of level 5 (MATLAB's -v6 and -v7). The others are skipped
 * unread, and each declared size is checked before memory is taken for it.
 */
final class MatReader {
  static final String RESAVE = "resave it in MATLAB or Octave with save('echo.mat', 'echo', '-v7')";
  static final int HEADER_BYTES = 128;
  static final int INT8 = 1;
  static final int INT32 = 5;
  static final int UINT32 = 6;
  static final int DOUBLE = 9;
  static final int MATRIX = 14;
  static final int DOUBLE_CLASS = 6;
  static final int COMPLEX_FLAG = 0x800;

  private static final int COMPRESSED = 15;
  private static final int LAST_NUMERIC_CLASS = 15;
  private static final int OPAQUE_CLASS = 17;
  private static final int MAX_VARIABLES = 10_000;
  private static final int MAX_HEADING_BYTES = 4096;

  /** The bytes of a number of each data type; 0 for the other types. */
  private static final int[] WIDTHS = {0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};

  private final ByteSource source;
  private final ByteOrder order;
  private int type;
  private int length;
  private int padding;

  private MatReader(InputStream in, ByteOrder order) {
    this.source = new ByteSource(in, order);
    this.order = order;
  }

  static NumericArray read(Path file, ByteOrder order, @Nullable String wanted) throws IOException {
    try (SeekableByteChannel channel = Files.newByteChannel(file)) {
      List<Variable> variables = new ArrayList<>();
      List<Long> offsets = new ArrayList<>();
      for (long offset = HEADER_BYTES;
          offset < channel.size() && variables.size() < MAX_VARIABLES; ) {
        long end = offset + 8 + Integer.toUnsignedLong(tagAt(channel, offset, order).getInt(4));
        if (end > channel.size()) {
          throw FileFault.truncated(
              "a variable ends at byte " + end + ", but there are " + channel.size());
        }
        variables.add(open(channel, offset, order).heading());
        offsets.add(offset);
        offset = end;
      }
      Variable chosen = Variable.choose(variables, wanted);
      return open(channel, offsets.get(variables.indexOf(chosen)), order).values();
    }
  }

  private static ByteBuffer tagAt(SeekableByteChannel channel, long offset, ByteOrder order)
      throws IOException {
    ByteBuffer tag = ByteBuffer.allocate(8).order(order);
    if (channel.position(offset).read(tag) < 8) {
      throw new EOFException();
    }
    return tag;
  }

  /** A reader just inside the variable at this offset. */
  private static MatReader open(SeekableByteChannel channel, long offset, ByteOrder order)
      throws IOException {
    boolean compressed = tagAt(channel, offset, order).getInt(0) == COMPRESSED;
    InputStream in = Channels.newInputStream(compressed ? channel : channel.position(offset));
    MatReader reader =
        new MatReader(
            compressed ? new InflaterInputStream(new BufferedInputStream(in)) : in, order);
    reader.tag();
    if (reader.type != MATRIX) {
      throw FileFault.damaged("there is no variable at byte " + offset);
    }
    return reader;
  }

  private Variable heading() throws IOException {
    int flags = smallElement(4).getInt();
    int kind = flags & 0xFF;
    ByteBuffer sizes = kind == OPAQUE_CLASS ? ByteBuffer.allocate(0) : smallElement(4);
    long[] shape = new long[sizes.remaining() / 4];
    Arrays.setAll(shape, i -> sizes.getInt(4 * i));
    String name = new String(smallElement(0).array(), StandardCharsets.UTF_8);
    if (kind < DOUBLE_CLASS || kind > LAST_NUMERIC_CLASS) {
      return new Variable(
          name,
          shape,
          "is a struct, cell, text, object or sparse matrix; save the echo as a plain variable of its own");
    }
    return new Variable(name, shape, (flags & COMPLEX_FLAG) == 0 ? Variable.NOT_COMPLEX : null);
  }

  private NumericArray values() throws IOException {
    NumericArray array = NumericArray.allocate(heading().shape());
    for (double[] part : List.of(array.re(), array.im())) {
      source.bytes(padding);
      tag();
      // MATLAB stores numbers in the narrowest type that holds them.
      int width = type > 0 && type < WIDTHS.length ? WIDTHS[type] : 0;
      if (width == 0 || length != width * part.length) {
        throw FileFault.damaged("its data do not fill the shape " + array.describeShape());
      }
      for (int n = 0; n < part.length; n++) {
        part[array.fromFortranOrder(n)] = number(source.next(width));
      }
    }
    source.drain();
    return array;
  }

  private double number(ByteBuffer bytes) {
    return switch (type) {
      case INT8 -> bytes.get();
      case 2 -> Byte.toUnsignedInt(bytes.get());
      case 3 -> bytes.getShort();
      case 4 -> Short.toUnsignedInt(bytes.getShort());
      case INT32 -> bytes.getInt();
      case UINT32 -> Integer.toUnsignedLong(bytes.getInt());
      case 7 -> bytes.getFloat();
      case DOUBLE -> bytes.getDouble();
      case 12 -> bytes.getLong();
      default -> Double.parseDouble(Long.toUnsignedString(bytes.getLong()));
    };
  }

  private ByteBuffer smallElement(int least) throws IOException {
    tag();
    if (length < least || length > MAX_HEADING_BYTES) {
      throw FileFault.damaged("a variable's heading declares " + length + " bytes");
    }
    byte[] data = source.bytes(length);
    source.bytes(padding);
    padding = 0;
    return ByteBuffer.wrap(data).order(order);
  }

  /** An element of at most four bytes has its length in the type's word. */
  private void tag() throws IOException {
    int word = source.next(4).getInt();
    boolean packed = word >>> 16 != 0;
    type = word & 0xFFFF;
    length = packed ? word >>> 16 : source.next(4).getInt();
    padding = Math.floorMod(-length, packed ? 4 : 8);
  }
}
