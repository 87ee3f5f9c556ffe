package capa.files;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/**
 * Decodes text as editors and spreadsheets save it: UTF-8, UTF-16 or UTF-32, with or without a
 * byte-order mark, and any line ending, which becomes a line feed. Bytes of another encoding become
 * {@link #UNDECODABLE}.
 */
public final class TextDecoder extends Reader {
  public static final char UNDECODABLE = 0xFFFD;
  private static final char BYTE_ORDER_MARK = 0xFEFF;
  private static final char DOS_END_OF_FILE = 0x1A;

  private final Reader source;
  private char previous = '\n';

  private TextDecoder(Reader source) {
    this.source = source;
  }

  public static BufferedReader open(InputStream input) throws IOException {
    InputStream bytes = input.markSupported() ? input : new BufferedInputStream(input);
    bytes.mark(4);
    byte[] start = bytes.readNBytes(4);
    bytes.reset();
    return new BufferedReader(new TextDecoder(new InputStreamReader(bytes, charsetOf(start))));
  }

  public static String decode(byte[] bytes) {
    Charset charset = charsetOf(bytes);
    String text = new String(bytes, charset);
    char[] characters = text.toCharArray();
    return new String(
        characters,
        0,
        new TextDecoder(Reader.nullReader()).normalise(characters, 0, characters.length));
  }

  /**
   * Detects the encoding. Without a byte-order mark, the zero bytes of a first ASCII character show
   * it.
   */
  private static Charset charsetOf(byte[] start) {
    if (start.length < 4) {
      return StandardCharsets.UTF_8;
    }
    int first = (start[0] & 0xFF) << 8 | (start[1] & 0xFF);
    int second = (start[2] & 0xFF) << 8 | (start[3] & 0xFF);
    if (first == 0 && second != 0) {
      return Charset.forName("UTF-32BE");
    }
    if (first == 0xFFFE || (start[0] != 0 && start[1] == 0)) {
      return second == 0 ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
    }
    return first == 0xFEFF || (start[0] == 0 && start[1] != 0)
        ? StandardCharsets.UTF_16BE
        : StandardCharsets.UTF_8;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int kept = 0;
    while (kept == 0 && length > 0) {
      int count = source.read(buffer, offset, length);
      if (count < 0) {
        return -1;
      }
      kept = normalise(buffer, offset, count);
    }
    return kept;
  }

  private int normalise(char[] buffer, int offset, int count) {
    int end = offset;
    for (int i = offset; i < offset + count; i++) {
      char c = buffer[i];
      // Concatenated files leave their marks at the start of later lines.
      boolean mark =
          (c == BYTE_ORDER_MARK || c == DOS_END_OF_FILE) && (previous == '\n' || previous == '\r');
      if (!mark && !(c == '\n' && previous == '\r')) {
        buffer[end++] = c == '\r' ? '\n' : c;
      }
      previous = mark ? '\n' : c;
    }
    return end - offset;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
