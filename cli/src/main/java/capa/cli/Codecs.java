package capa.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/**
 * Finds a folder for the native code of the broker's snappy and zstd codecs. They copy it to the
 * temporary folder, but nothing can be loaded from there if it is mounted noexec.
 */
final class Codecs {
  private Codecs() {}

  /** Call this before the first compressed record. It respects the codecs' own settings. */
  static void prepare() {
    Stream.concat(
            Stream.of("java.io.tmpdir", "user.home", "user.dir").map(System::getProperty),
            Stream.of("/var/tmp", "/dev/shm"))
        .filter(Codecs::isExecutable)
        .findFirst()
        .ifPresentOrElse(
            folder ->
                Stream.of("org.xerial.snappy.tempdir", "ZstdTempFolder")
                    .forEach(setting -> System.getProperties().putIfAbsent(setting, folder)),
            () ->
                Logger.getLogger(Codecs.class)
                    .warn(
                        "No folder is both writable and executable, so the broker will refuse snappy and zstd records. Set -Djava.io.tmpdir to one."));
  }

  private static boolean isExecutable(String folder) {
    try {
      Path trial = Files.createTempFile(Path.of(folder), "capa-", ".so");
      try {
        return trial.toFile().setExecutable(true) && Files.isExecutable(trial);
      } finally {
        Files.delete(trial);
      }
    } catch (IOException | InvalidPathException e) {
      return false;
    }
  }
}
