package capa.events;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream of text into documents without parsing them, so that a broken one does not spoil
 * the next.
 */
abstract class Splitter {
  static final int END = -1;

  private final Reader source;
  private final char[] buffer = new char[8192];
  private final StringBuilder text = new StringBuilder();
  private int position;
  private int limit;
  private int line = 1;
  private int firstLine = 1;
  private boolean lineStart = true;

  /** A document's text, cut short just past the size limit. */
  record Document(String text, int firstLine) {}

  Splitter(Reader source) {
    this.source = source;
  }

  abstract @Nullable Document next() throws IOException;

  /**
   * Looks ahead by some characters. It reads no further than it must, so that a pipe's documents
   * are answered as they come.
   */
  final int peek(int ahead) throws IOException {
    while (position + ahead >= limit) {
      System.arraycopy(buffer, position, buffer, 0, limit - position);
      limit -= position;
      position = 0;
      int count = source.read(buffer, limit, buffer.length - limit);
      if (count < 0) {
        return END;
      }
      limit += count;
    }
    return buffer[position + ahead];
  }

  /** The rest of this line, up to a length. */
  final String peekLine(int length) throws IOException {
    int count = 0;
    while (count < length && peek(count) != END && peek(count) != '\n') {
      count++;
    }
    return new String(buffer, position, count);
  }

  /** Moves one character into the document. */
  final int take() throws IOException {
    int c = peek(0);
    if (c != END) {
      position++;
      lineStart = c == '\n';
      line += lineStart ? 1 : 0;
      if (text.length() <= ScenarioReader.MAX_BYTES) {
        text.append((char) c);
      }
    }
    return c;
  }

  final void takeLine() throws IOException {
    int c = take();
    while (c != END && c != '\n') {
      c = take();
    }
  }

  final boolean atLineStart() {
    return lineStart;
  }

  /** Starts a document here. */
  final void begin() {
    text.setLength(0);
    firstLine = line;
  }

  final Document document() {
    return new Document(text.toString().stripTrailing(), firstLine);
  }
}
