package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A process that a test started, with its output in files. */
public final class Child implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofSeconds(Integer.getInteger("patience", 120));

  /** Where the packaged applications are; another version's shows what a test would have caught. */
  static final Path BUILD = Path.of(System.getProperty("build", Scenes.ROOT.toString()));

  private static final String COMMAND = "cli/target/capa-runner.jar";

  private final Process process;
  private final Path out;
  private final Path err;

  public Child(Path folder, Map<String, String> environment, List<String> command) {
    try {
      out = Files.createTempFile(folder, "child", ".out");
      err = Path.of(out + ".err");
      ProcessBuilder builder =
          new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
      builder.environment().keySet().removeIf(name -> name.matches("(CAPA|KAFKA|QUARKUS)_.*"));
      builder.environment().putAll(environment);
      process = builder.start();
      process.getOutputStream().close();
      Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The packaged capa command. */
  public static Child capa(Path folder, List<String> jvmOptions, String... arguments) {
    return java(folder, Map.of(), jvmOptions, COMMAND, arguments);
  }

  /**
   * The command, with a temporary folder from which no code loads: a noexec mount of its own where
   * the system allows one, and otherwise a path that is no folder at all.
   */
  static Child withoutExecutableTemporaryFolder(
      Path folder, Map<String, String> environment, List<String> jvmOptions, String... arguments)
      throws IOException {
    Path temporary = Files.createTempDirectory(folder, "noexec");
    List<String> command =
        new ArrayList<>(
            List.of(
                "unshare",
                "-rm",
                "sh",
                "-c",
                "mount -t tmpfs -o noexec none \"$0\" && exec \"$@\"",
                temporary.toString()));
    if (!succeeds(folder, Stream.concat(command.stream(), Stream.of("true")).toList())) {
      command.clear();
      temporary = Files.createTempFile(folder, "no-folder", "");
    }
    List<String> options = new ArrayList<>(jvmOptions);
    options.add("-Djava.io.tmpdir=" + temporary);
    command.addAll(javaCommand(options, COMMAND, arguments));
    return new Child(folder, environment, command);
  }

  /** A packaged application, by its jar's path from the project's root. */
  public static Child java(
      Path folder,
      Map<String, String> environment,
      List<String> jvmOptions,
      String jar,
      String... arguments) {
    return new Child(folder, environment, javaCommand(jvmOptions, jar, arguments));
  }

  private static boolean succeeds(Path folder, List<String> command) {
    try (Child trial = new Child(folder, Map.of(), command)) {
      return trial.exitStatus() == 0;
    } catch (UncheckedIOException e) {
      return false;
    }
  }

  private static List<String> javaCommand(
      List<String> jvmOptions, String jar, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(jvmOptions);
    command.addAll(List.of("-XX:-UsePerfData", "-jar", BUILD.resolve(jar).toString()));
    command.addAll(List.of(arguments));
    return command;
  }

  /** Waits for something that must come true, and fails if it does not. */
  public static void await(Supplier<String> what, BooleanSupplier condition) {
    await(what, condition, PATIENCE);
  }

  public static void await(Supplier<String> what, BooleanSupplier condition, Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() > deadline) {
        throw new AssertionError("Gave up waiting for " + what.get());
      }
      java.util.concurrent.locks.LockSupport.parkNanos(20_000_000);
    }
  }

  /** Waits for text on standard output, and fails at once if the process ends first. */
  public Child awaitOutput(String text) {
    await(() -> text + " in " + this, () -> !process.isAlive() || out().contains(text));
    assertThat(out()).as("%s", this).contains(text);
    return this;
  }

  public int exitStatus() {
    await(() -> "the end of " + this, () -> !process.isAlive());
    return process.exitValue();
  }

  /** Sends SIGTERM, which runs the same shutdown as Ctrl-C, and waits for the end. */
  public void terminate() {
    process.destroy();
    exitStatus();
  }

  /** Sends SIGTERM, and does not wait. */
  void signalTermination() {
    process.destroy();
  }

  boolean isAlive() {
    return process.isAlive();
  }

  public String out() {
    return read(out);
  }

  public String err() {
    return read(err);
  }

  public long pid() {
    return process.pid();
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
    exitStatus();
  }

  @Override
  public String toString() {
    return out() + err();
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
