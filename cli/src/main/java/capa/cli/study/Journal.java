package capa.cli.study;

import capa.cli.CommandFailure;
import capa.cli.output.Display;
import capa.events.Json;
import capa.events.MalformedException;
import capa.files.WholeFile;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;

/**
 * The rows of an unfinished sweep, one line of JSON each, after a line that defines the sweep. It
 * survives a kill at any moment.
 */
final class Journal implements Closeable {
  private final Path file;
  private final FileChannel channel;
  private int rows;

  /** Takes a row. */
  interface RowReader {
    void accept(List<?> row) throws IOException;
  }

  Journal(Path file, Object definition) throws IOException {
    this.file = file;
    channel =
        FileChannel.open(
            file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
    try {
      if (channel.tryLock() == null) {
        throw new CommandFailure("Another sweep is writing " + file + ".");
      }
      resume(definition);
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  int rows() {
    return rows;
  }

  void append(Object row) {
    try {
      writeLine(row);
      rows++;
    } catch (IOException e) {
      throw new CommandFailure(
          "Cannot write "
              + file
              + ": "
              + WholeFile.cause(e)
              + ". The same command resumes the sweep.");
    }
  }

  void replay(RowReader reader) throws IOException {
    BufferedReader lines =
        new BufferedReader(Channels.newReader(channel.position(0), StandardCharsets.UTF_8));
    lines.readLine();
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      reader.accept((List<?>) Json.parse(line.getBytes(StandardCharsets.UTF_8)));
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private void resume(Object definition) throws IOException {
    InputStream in = new BufferedInputStream(Channels.newInputStream(channel));
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    long whole = 0;
    for (int c = in.read(); c >= 0; c = in.read()) {
      if (c != '\n') {
        line.write(c);
        continue;
      }
      if (whole == 0 && !Arrays.equals(line.toByteArray(), Json.write(definition))) {
        throw new CommandFailure(
            file
                + " holds another sweep's unfinished work. Finish that sweep, delete the file, or choose another --out.");
      }
      if (whole > 0 && !isRow(line.toByteArray())) {
        break;
      }
      rows += whole > 0 ? 1 : 0;
      whole += line.size() + 1;
      line.reset();
    }
    // A kill may have left half a line at the end, and a power cut may have left garbage.
    channel.truncate(whole).position(whole);
    if (whole == 0) {
      writeLine(definition);
    }
  }

  private boolean isRow(byte[] line) {
    try {
      return Json.parse(line) instanceof List<?> row && !row.isEmpty() && row.get(0).equals(rows);
    } catch (MalformedException e) {
      return false;
    }
  }

  private void writeLine(Object tree) throws IOException {
    ByteBuffer line = StandardCharsets.UTF_8.encode(Display.json(tree) + "\n");
    while (line.hasRemaining()) {
      channel.write(line);
    }
  }
}
