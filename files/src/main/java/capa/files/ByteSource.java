package capa.files;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reads binary numbers from a stream, through a small buffer. */
final class ByteSource {
  /** The most bytes that one call may ask for. */
  static final int PIECE = 1 << 13;

  /** No deflated stream expands further, so a size past this is a lie. */
  static final int MAX_INFLATION = 1032;

  private final InputStream in;
  private final ByteBuffer buffer = ByteBuffer.allocate(PIECE).limit(0);
  private long fetched;

  ByteSource(InputStream in, ByteOrder order) {
    this.in = in;
    buffer.order(order);
  }

  /** The buffer, with at least this many bytes to get. */
  ByteBuffer next(int count) throws IOException {
    if (buffer.remaining() < count) {
      buffer.compact();
      int read = in.readNBytes(buffer.array(), buffer.position(), buffer.remaining());
      fetched += read;
      buffer.position(buffer.position() + read).flip();
      if (buffer.remaining() < count) {
        throw new EOFException();
      }
    }
    return buffer;
  }

  byte[] bytes(int count) throws IOException {
    byte[] bytes = new byte[count];
    next(count).get(bytes);
    return bytes;
  }

  /** How many bytes have been got or skipped. */
  long position() {
    return fetched - buffer.remaining();
  }

  void skip(long count) throws IOException {
    int buffered = (int) Math.min(count, buffer.remaining());
    buffer.position(buffer.position() + buffered);
    in.skipNBytes(count - buffered);
    fetched += count - buffered;
  }

  /** Reads on to the end, where a compressed stream checks its sum. */
  void drain() throws IOException {
    in.skip(Integer.MAX_VALUE);
  }
}
