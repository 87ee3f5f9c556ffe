package capa.runtime;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/**
 * Finds a place for the native code of Kafka's snappy and zstd codecs. They copy it to the
 * temporary folder, from which a noexec mount lets nothing load. gzip is the JDK's, and lz4 falls
 * back on Java by itself.
 */
public final class Codecs {
  private static final String SNAPPY_FOLDER = "org.xerial.snappy.tempdir";
  private static final String ZSTD_FOLDER = "ZstdTempFolder";

  /** Set where the code is installed, as in the images, so that nothing is copied. */
  private static final String INSTALLED = "ZstdNativePath";

  private static boolean prepared;

  private Codecs() {}

  /** Installs this machine's native code in the folder named, for an image. */
  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
    Path folder = Files.createDirectories(Path.of(arguments[0]));
    // The codecs come with Kafka's client, and only at run time.
    Object system =
        Class.forName("org.xerial.snappy.OSInfo")
            .getMethod("getNativeLibFolderPathForCurrentOS")
            .invoke(null);
    Object version =
        Class.forName("com.github.luben.zstd.util.ZstdVersion").getField("VERSION").get(null);
    install(
        "org/xerial/snappy/native/" + system + "/libsnappyjava.so",
        folder.resolve("libsnappyjava.so"));
    install(
        "linux/" + System.getProperty("os.arch") + "/libzstd-jni-" + version + ".so",
        folder.resolve("libzstd-jni.so"));
  }

  /** Call this before the first compressed record. It respects the codecs' own settings. */
  public static synchronized void prepare() {
    if (prepared || System.getProperty(INSTALLED) != null) {
      return;
    }
    prepared = true;
    Stream.of("java.io.tmpdir", "user.home", "user.dir")
        .map(System::getProperty)
        .filter(Codecs::mayHoldCode)
        .findFirst()
        .or(() -> Stream.of("/var/tmp", "/dev/shm").filter(Codecs::mayHoldCode).findFirst())
        .ifPresentOrElse(
            folder ->
                Stream.of(SNAPPY_FOLDER, ZSTD_FOLDER)
                    .forEach(setting -> System.getProperties().putIfAbsent(setting, folder)),
            () ->
                Logger.getLogger(Codecs.class)
                    .warn(
                        "No folder is both writable and executable, so snappy and zstd records will be set aside unread. Set -Djava.io.tmpdir to one."));
  }

  private static boolean mayHoldCode(String folder) {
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

  private static void install(String resource, Path file) throws IOException {
    try (InputStream code = ClassLoader.getSystemResourceAsStream(resource)) {
      Files.copy(requireNonNull(code, resource), file);
    }
  }
}
