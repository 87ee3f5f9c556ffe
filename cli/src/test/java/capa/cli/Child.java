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

/** A process that a test started, with its output in files. */
public final class Child implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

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
    return java(folder, Map.of(), jvmOptions, "cli/target/capa-runner.jar", arguments);
  }

  /** A packaged application, by its jar's path from the project's root. */
  public static Child java(
      Path folder,
      Map<String, String> environment,
      List<String> jvmOptions,
      String jar,
      String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(jvmOptions);
    command.addAll(List.of("-XX:-UsePerfData", "-jar", Scenes.ROOT.resolve(jar).toString()));
    command.addAll(List.of(arguments));
    return new Child(folder, environment, command);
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
