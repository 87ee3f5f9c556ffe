package capa.cli;

import capa.events.Json;
import capa.events.MalformedException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where the embedded broker keeps its topics: a user's folder, or one that goes when closed. */
final class DataFolder implements AutoCloseable {
  private static final String MARKER = "capa-data.json";
  private static final int VERSION = 1;

  private final Path root;
  private final boolean temporary;
  private final FileChannel marker;

  private DataFolder(Path root, boolean temporary) throws IOException {
    this.root = root;
    this.temporary = temporary;
    marker =
        FileChannel.open(
            root.resolve(MARKER),
            StandardOpenOption.CREATE,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE);
    try {
      claim();
    } catch (IOException | RuntimeException e) {
      marker.close();
      throw e;
    }
  }

  /** Opens the folder for this process alone; a temporary one if {@code path} is null. */
  static DataFolder open(@Nullable Path path) {
    try {
      return path == null
          ? new DataFolder(Files.createTempDirectory("capa-"), true)
          : new DataFolder(Files.createDirectories(path.toAbsolutePath()), false);
    } catch (IOException e) {
      throw new CommandFailure("Cannot use the data folder: " + CommandFailure.describe(e));
    }
  }

  Path kafka() {
    return root.resolve("kafka");
  }

  @Override
  public void close() {
    try {
      marker.close();
      if (temporary) {
        try (Stream<Path> files = Files.walk(root)) {
          for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
            Files.deleteIfExists(file);
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  // The marker is read through the locked channel, since closing any other would drop the lock.
  private void claim() throws IOException {
    if (marker.tryLock() == null) {
      throw new CommandFailure(
          "Another capa is using " + root + ". Stop it, or choose another --data.");
    }
    if (marker.size() == 0) {
      marker.write(java.nio.ByteBuffer.wrap(Json.write(Map.of("version", VERSION))));
    } else if (!isKnown(java.nio.channels.Channels.newInputStream(marker).readNBytes(1000))) {
      throw new CommandFailure(
          root.resolve(MARKER)
              + " does not say version "
              + VERSION
              + ", the only one that this capa reads.");
    }
  }

  private static boolean isKnown(byte[] text) {
    try {
      return Json.parse(text) instanceof Map<?, ?> fields
          && fields.get("version") instanceof Number version
          && version.doubleValue() == VERSION;
    } catch (MalformedException e) {
      return false;
    }
  }
}
