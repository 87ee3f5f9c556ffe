package capa.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ArchiveIT {
  private static Installation installed;

  @BeforeAll
  static void unpack(@TempDir Path temporary) throws Exception {
    installed = Installation.unpack(temporary);
  }

  /** This JDK, and those named by {@code -Dcapa.other.javas=HOME,HOME}. */
  static Stream<String> javas() {
    return Stream.of(
        (System.getProperty("java.home") + "," + System.getProperty("capa.other.javas", ""))
            .split(","));
  }

  @ParameterizedTest
  @MethodSource("javas")
  void runsTheExampleThroughALink(String java, @TempDir Path elsewhere) throws Exception {
    Path link = Files.createSymbolicLink(elsewhere.resolve("capa"), Path.of(installed.command()));
    Installation.Result run =
        installed.run(
            Map.of("JAVA_HOME", java),
            link.toString(),
            "run",
            "examples/two-targets.json",
            "--json");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(Installation.JSON.readTree(run.out()).at("/crb/trace").asDouble())
        .isCloseTo(Installation.EXAMPLE_TRACE, withinPercentage(1e-3));
  }

  @Test
  void saysWhenJavaIsMissingOrOld(@TempDir Path java) throws Exception {
    Map<String, String> environment = Map.of("JAVA_HOME", java.toString());
    assertThat(installed.run(environment, installed.command()).err())
        .contains("Java was not found");
    Path fake = Files.createDirectory(java.resolve("bin")).resolve("java");
    Files.writeString(fake, "#!/bin/sh\necho 'openjdk full version \"11.0.2+9\"' >&2\n")
        .toFile()
        .setExecutable(true);
    Installation.Result run = installed.run(environment, installed.command());
    assertThat(run.err()).contains("is version 11.0.2+9", "17 or later");
    assertThat(run.status()).isEqualTo(1);
  }

  @Test
  void bashCompletesAnOption() throws Exception {
    String typing =
        "source share/bash-completion/completions/capa; COMP_LINE='capa up --kaf'; COMP_WORDS=($COMP_LINE); COMP_CWORD=2; _complete_capa; echo ${COMPREPLY[@]}";
    assertThat(installed.run(Map.of(), "bash", "-c", typing).out()).isEqualTo("--kafka-port\n");
  }
}
