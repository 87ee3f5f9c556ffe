package capa.events;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Finds the objects of JSON Lines, of JSON documents one after another, or of a top-level list. */
final class JsonSplitter extends Splitter {
  private static final int LOOK_AHEAD = 200;

  private boolean inList;

  JsonSplitter(Reader source) {
    super(source);
  }

  @Override
  @Nullable Document next() throws IOException {
    if (!skipSeparators()) {
      return new Document("/*", document().firstLine());
    }
    begin();
    if (peek(0) == END) {
      boolean unclosed = inList;
      inList = false;
      return unclosed ? new Document("[", document().firstLine()) : null;
    }
    if (peek(0) == '{') {
      takeObject();
    } else {
      // The remaining lines of a broken document count as one document.
      do {
        takeLine();
      } while (" \t}]".indexOf(peek(0)) >= 0 && !peekLine(LOOK_AHEAD).strip().startsWith("{"));
    }
    return document();
  }

  /**
   * Skips to the next document. It returns false if a comment is never closed, which would hide the
   * documents after it.
   */
  private boolean skipSeparators() throws IOException {
    for (int c = peek(0); ; c = peek(0)) {
      if (atComment()) {
        begin();
        if (!takeComment()) {
          return false;
        }
      } else if (c == '[' && !inList && opensList()) {
        inList = true;
        take();
      } else if (c == ']' && inList) {
        inList = false;
        take();
      } else if (c == ',' || Character.isWhitespace(c)) {
        take();
      } else {
        return true;
      }
    }
  }

  private boolean opensList() throws IOException {
    int ahead = 1;
    while (ahead < LOOK_AHEAD && Character.isWhitespace(peek(ahead))) {
      ahead++;
    }
    return "{/#".indexOf(peek(ahead)) >= 0;
  }

  private void takeObject() throws IOException {
    int depth = 0;
    int last = 0;
    do {
      if (atComment()) {
        takeComment();
        continue;
      }
      int c = take();
      if (c == END) {
        return;
      }
      if (c == '"') {
        takeString();
      }
      depth += c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0;
      last = Character.isWhitespace(c) ? last : c;
    } while (depth > 0 && !(atLineStart() && startsAnother(last)));
  }

  private boolean atComment() throws IOException {
    return peek(0) == '#' || (peek(0) == '/' && (peek(1) == '/' || peek(1) == '*'));
  }

  private boolean takeComment() throws IOException {
    if (take() == '#' || take() == '/') {
      takeLine();
      return true;
    }
    int c = take();
    while (c != END && !(c == '*' && peek(0) == '/')) {
      c = take();
    }
    return take() != END;
  }

  private void takeString() throws IOException {
    for (int c = take(); c != '"' && c != '\n' && c != END; c = take()) {
      if (c == '\\' && peek(0) != '\n') {
        take();
      }
    }
  }

  /** Whether this unindented line cannot belong to the open object, which was then cut short. */
  private boolean startsAnother(int last) throws IOException {
    int c = peek(0);
    if (Character.isWhitespace(c) || "}],:\"".indexOf(c) >= 0 || atComment()) {
      return false;
    }
    boolean valueExpected = "[,:".indexOf(last) >= 0;
    return !valueExpected
        || peekLine(LOOK_AHEAD)
            .matches(
                "\\{\\s*\"(id|version|seed|frequency|tx|rx|power|noise|array|targets|design|estimation|quadrature)\".*");
  }
}
