package capa.files;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reads binary numbers from a stream, through a small buffer. */
final class ByteSource {
  private final InputStream in;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).limit(0);

  ByteSource(InputStream in, ByteOrder order) {
    this.in = in;
    buffer.order(order);
  }

  void order(ByteOrder order) {
    buffer.order(order);
  }

  /** The buffer, with at least this many bytes to get; at most 65,536. */
  ByteBuffer next(int count) throws IOException {
    if (buffer.remaining() < count) {
      buffer.compact();
      int read = in.readNBytes(buffer.array(), buffer.position(), buffer.remaining());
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

  /** Reads on to the end, where a compressed stream checks its sum. */
  void drain() throws IOException {
    in.skip(1 << 16);
  }
}
