package capa.files;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;

/** Writes a file atomically, so that a failure leaves what was there before. */
public final class WholeFile {
  /** Writes a file's bytes. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private WholeFile() {}

  public static void write(Path file, byte[] bytes) throws IOException {
    write(file, out -> out.write(bytes));
  }

  public static void write(Path file, Content content) throws IOException {
    Path partial =
        file.resolveSibling(
            ".capa-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
    Thread onInterrupt = new Thread(() -> partial.toFile().delete());
    Runtime.getRuntime().addShutdownHook(onInterrupt);
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        throw new IOException("it is not a regular file");
      }
      Path folder = file.toAbsolutePath().getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      try (OutputStream out =
          new BufferedOutputStream(
              Files.newOutputStream(partial, StandardOpenOption.CREATE_NEW), 1 << 16)) {
        content.writeTo(out);
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new IOException("cannot write " + file + ": " + cause(e), e);
    } finally {
      partial.toFile().delete();
      Runtime.getRuntime().removeShutdownHook(onInterrupt);
    }
  }

  /** Describes an I/O error in words, since the JDK often gives only the file's name. */
  public static String cause(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (e instanceof FileSystemException system) {
      return system.getReason() == null ? system.getFile() + " is in the way" : system.getReason();
    }
    return String.valueOf(e.getMessage());
  }
}
