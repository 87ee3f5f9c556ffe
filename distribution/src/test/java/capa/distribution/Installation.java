package capa.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** The archive, unpacked outside the checkout under a path with a space. */
record Installation(Path home) {
  static final ObjectMapper JSON = new ObjectMapper();

  /** The example's bound by the NumPy model, in m². */
  static final double EXAMPLE_TRACE = 1.23037076e-16;

  record Result(int status, String out, String err) {}

  static Installation unpack(Path temporary) throws Exception {
    Installation installed = new Installation(Files.createDirectory(temporary.resolve("my tools")));
    Result tar =
        installed.run(
            Map.of(), "tar", "-xzf", System.getProperty("capa.archive"), "--strip-components=1");
    assertThat(tar.status()).as(tar.err()).isZero();
    return installed;
  }

  String command() {
    return home.resolve("bin/capa").toString();
  }

  String example() throws IOException {
    return Files.readString(home.resolve("examples/two-targets.json"));
  }

  ProcessBuilder process(Map<String, String> environment, String... command) {
    ProcessBuilder builder = new ProcessBuilder(command).directory(home.toFile());
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.matches("(CAPA|KAFKA|QUARKUS)_.*|JAVA_OPTS"));
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().putAll(environment);
    return builder;
  }

  Result run(Map<String, String> environment, String... command) throws Exception {
    Path out = home.resolveSibling("out");
    Path err = home.resolveSibling("err");
    Process process =
        process(environment, command)
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("%s ends", List.of(command)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  /** Waits for something that must come true. */
  static void await(Object what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + Duration.ofSeconds(90).toNanos();
    while (!condition.call()) {
      assertThat(deadline - System.nanoTime()).as("time left to wait for %s", what).isPositive();
      Thread.sleep(50);
    }
  }
}
