package capa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class EmbeddedBrokerHealthIT {
  @TempDir private Path folder;

  /** The packaged system, whose broker stops once a file exists while its process lives on. */
  static final class MortalBroker {
    public static void main(String[] arguments) throws InterruptedException {
      EmbeddedSystem system = new EmbeddedSystem(Path.of(arguments[0]), 0);
      system.start(Map.of("quarkus.http.port", arguments[1], "capa.stall-limit", "2s"));
      System.out.println("is up");
      while (!Files.exists(Path.of(arguments[2]))) {
        Thread.sleep(50);
      }
      system.broker.close();
      Thread.sleep(Long.MAX_VALUE);
    }
  }

  @Test
  void livenessGoesDownWhenTheEmbeddedBrokerDies() throws IOException {
    Path signal = folder.resolve("stop-the-broker");
    String port = Integer.toString(Ports.free(0, ""));
    String live = "http://" + Ports.LOOPBACK + ":" + port + "/q/health/live";
    List<String> command =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Djava.util.logging.manager=org.jboss.logmanager.LogManager",
            "-XX:TieredStopAtLevel=1",
            "--class-path",
            Child.BUILD.resolve("cli/target/capa-runner.jar")
                + File.pathSeparator
                + Scenes.ROOT.resolve("cli/target/test-classes"),
            MortalBroker.class.getName(),
            folder.resolve("data").toString(),
            port,
            signal.toString());
    try (Child system = new Child(folder, Map.of("CAPA_WARM_UP", "false"), command)) {
      system.awaitOutput("is up");
      Child.await(system::toString, () -> Fleet.get(live).statusCode() == 200);
      Files.createFile(signal);
      Child.await(
          system::toString, () -> embeddedBroker(live).path("status").asText().equals("DOWN"));
      assertThat(embeddedBroker(live).at("/data/broker").asText()).contains("does not answer");
      assertThat(Fleet.get(live).statusCode()).isEqualTo(503);
    }
  }

  private static JsonNode embeddedBroker(String live) {
    return Documents.items(Scenes.parse(Fleet.get(live).body()).get("checks"))
        .filter(check -> check.get("name").asText().equals("capa embedded broker"))
        .findFirst()
        .orElseThrow();
  }
}
