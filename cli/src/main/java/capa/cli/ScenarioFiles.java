package capa.cli;

import static java.util.Objects.requireNonNull;

import capa.events.Purpose;
import capa.events.ScenarioStream;
import capa.events.Submission;
import capa.parallel.Vectors;
import capa.scenario.Notice;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The scenarios of several files, one after another. A file that cannot be read is rejected. */
public final class ScenarioFiles implements Iterator<Submission>, AutoCloseable {
  /** The smallest scenarios take about this many multiply-adds for each byte of their text. */
  private static final double WORK_PER_BYTE = 5e3;

  private final Iterator<String> names;
  private final AtomicLong count = new AtomicLong();
  private volatile @Nullable InputStream file;
  private Iterator<Submission> current = Collections.emptyIterator();
  private String name = "";

  /** Takes file names, with {@code -} for standard input. */
  public ScenarioFiles(List<String> names) {
    this.names = names.iterator();
  }

  /** How many have been read so far. */
  public long count() {
    return count.get();
  }

  @Override
  public boolean hasNext() {
    while (true) {
      try {
        if (current.hasNext()) {
          return true;
        }
        close();
        if (!names.hasNext()) {
          return false;
        }
        name = names.next();
        current = open();
      } catch (IOException e) {
        current = unreadable(CommandFailure.describe(e));
      } catch (UncheckedIOException e) {
        current = unreadable(name + ": " + requireNonNull(e.getCause()).getMessage());
      } catch (java.nio.file.InvalidPathException e) {
        current = unreadable(name + ": " + e.getReason());
      }
    }
  }

  @Override
  public Submission next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    count.incrementAndGet();
    return NamedFiles.resolve(current.next(), name, Purpose.DESIGN);
  }

  @Override
  public void close() {
    InputStream open = file;
    file = null;
    if (open != null) {
      try {
        open.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private Iterator<Submission> open() throws IOException {
    if (name.equals("-")) {
      return new ScenarioStream(System.in, "stdin");
    }
    InputStream opened = Files.newInputStream(Path.of(name));
    file = opened;
    Vectors.expect(WORK_PER_BYTE * Files.size(Path.of(name)));
    return new ScenarioStream(opened, name);
  }

  private Iterator<Submission> unreadable(String cause) {
    return List.of(
            new Submission(
                name,
                null,
                List.of(new Notice("unreadable-file", "", "Cannot read " + cause + ".")),
                true))
        .iterator();
  }
}
