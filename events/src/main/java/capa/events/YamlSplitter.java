package capa.events;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Finds the documents between YAML's markers, and skips those that hold only comments. */
final class YamlSplitter extends Splitter {
  private static final int LOOK_AHEAD = 200;

  YamlSplitter(Reader source) {
    super(source);
  }

  @Override
  @Nullable Document next() throws IOException {
    begin();
    boolean content = false;
    while (peek(0) != END) {
      String line = peekLine(LOOK_AHEAD);
      boolean marker =
          (line.startsWith("---") || line.startsWith("..."))
              && (line.length() == 3 || Character.isWhitespace(line.charAt(3)));
      if (marker && content) {
        break;
      }
      String rest = (marker ? line.substring(3) : line).strip();
      content |= !rest.isEmpty() && !rest.startsWith("#") && !line.startsWith("%");
      takeLine();
      if (!content) {
        begin();
      }
    }
    return content ? document() : null;
  }
}
