package capa.events;

import capa.files.TextDecoder;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * The scenarios of a file or a pipe, read as they are asked for: JSON, JSON Lines or YAML, with one
 * scenario, several in a row, or a list. A bad one does not stop those after it.
 */
public final class ScenarioStream implements Iterator<Submission>, Closeable {
  private static final int SNIFFED = 200;

  private final InputStream input;
  private final String source;
  private final Purpose purpose;
  private final Deque<Submission> ready = new ArrayDeque<>();
  private @Nullable Splitter splitter;
  private boolean any;

  /**
   * Opens a stream. The source's name appears in errors, and its extension gives the format.
   * Without a known extension, the format is guessed from the text.
   */
  public ScenarioStream(InputStream input, String source) {
    this(input, source, Purpose.DESIGN);
  }

  public ScenarioStream(InputStream input, String source, Purpose purpose) {
    this.input = input;
    this.source = source;
    this.purpose = purpose;
  }

  @Override
  public boolean hasNext() {
    try {
      while (ready.isEmpty()) {
        if (splitter == null) {
          splitter = open();
        }
        Splitter.Document document = splitter.next();
        if (document == null) {
          break;
        }
        read(document, splitter instanceof YamlSplitter);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(source + ": " + e.getMessage(), e);
    }
    if (!any && ready.isEmpty()) {
      ready.add(ScenarioReader.malformed("", "malformed", source + " holds no scenario"));
    }
    any = true;
    return !ready.isEmpty();
  }

  @Override
  public Submission next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return ready.remove();
  }

  @Override
  public void close() throws IOException {
    input.close();
  }

  private Splitter open() throws IOException {
    BufferedReader text = TextDecoder.open(input);
    String name = source.toLowerCase(Locale.ROOT);
    boolean namedYaml = name.endsWith(".yaml") || name.endsWith(".yml");
    String first = firstLine(text);
    boolean yaml =
        namedYaml
            || (!name.endsWith(".jsonl")
                && !name.endsWith(".ndjson")
                && ScenarioReader.looksLikeYaml(first));
    Splitter documents = yaml ? new YamlSplitter(text) : new JsonSplitter(text);
    // A title on the first line is skipped, since no field starts with a capital. JSON Lines are
    // exempt, because there a title looks like a bad scenario.
    if ((namedYaml || name.endsWith(".json"))
        && !first.isEmpty()
        && Character.isUpperCase(first.charAt(0))
        && !first.matches(".*[:{\\[].*")) {
      documents.takeLine();
    }
    return documents;
  }

  private static String firstLine(BufferedReader text) throws IOException {
    text.mark(SNIFFED + 2);
    StringBuilder line = new StringBuilder();
    for (int c = text.read();
        c >= 0 && line.length() < SNIFFED && (c != '\n' || line.toString().isBlank());
        c = text.read()) {
      line.append((char) c);
    }
    text.reset();
    return line.toString();
  }

  private void read(Splitter.Document document, boolean yaml) {
    String text = document.text();
    if (text.length() > ScenarioReader.MAX_BYTES) {
      ready.add(ScenarioReader.tooLarge(text, source + ", line " + document.firstLine() + ": "));
      return;
    }
    try {
      Object tree = ScenarioReader.parse(text, yaml, document.firstLine());
      for (Object item : yaml && tree instanceof List<?> list ? list : List.of(tree)) {
        ready.add(ScenarioReader.fromTree(item, purpose));
      }
    } catch (MalformedException e) {
      ready.add(ScenarioReader.malformed(text, "malformed", source + ": " + e.getMessage()));
    }
  }
}
