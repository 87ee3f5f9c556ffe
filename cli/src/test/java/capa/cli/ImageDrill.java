package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.runtime.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** The images that deploy/drill has built from the Dockerfile, run under buildah. */
class ImageDrill extends Drill {
  private static final String USER = "10001";
  private static final String TOKEN = UUID.randomUUID().toString();

  @Test
  void theExampleRunsThroughEveryImage() throws Exception {
    Map<String, Child> services = new LinkedHashMap<>();
    Map<String, String> urls = new HashMap<>();
    try (Tap reports = new Tap(access, Topic.REPORTS)) {
      ManifestsTest.services()
          .forEach(
              name -> {
                int port = Ports.free(0, "");
                urls.put(name, "http://" + Ports.LOOPBACK + ":" + port);
                services.put(name, run(name, port));
              });
      for (Map.Entry<String, Child> service : services.entrySet()) {
        service.getValue().awaitOutput("Listening on: ");
        Path java = Path.of("/proc", "" + jvmOf(service.getValue()).pid());
        assertThat(Files.readString(java.resolve("status")))
            .containsPattern("Uid:(\\s+" + USER + "){4}");
        assertThat(Files.readAllLines(java.resolve("mounts")))
            .anyMatch(line -> line.matches("\\S+ \\S*/tmp .*noexec.*"));
        say("%s runs as user %s, with a noexec /tmp", service.getKey(), USER);
      }

      for (String codec : List.of("none", "gzip", "snappy", "lz4", "zstd")) {
        try (KafkaProducer<byte[], byte[]> packing =
            new KafkaAccess(
                    Map.of("bootstrap.servers", address(), "compression.type", codec),
                    access.prefix())
                .producer()) {
          packing.send(
              new ProducerRecord<>(
                  access.name(Topic.SCENARIOS), Scenes.example(codec, "").getBytes(UTF_8)));
        }
        JsonNode report = Scenes.parse(reports.withKey(codec).value());
        assertThat(report.at("/crb/trace").asDouble())
            .isCloseTo(Scenes.EXAMPLE_TRACE, withinPercentage(1e-3));
        say(
            "The example, packed with %s, has its bound from the kernel %s",
            codec, report.path("kernel").asText());
      }
      assertThat(Walk.start(access, "walk", 28e9, 5, Duration.ZERO).join()).hasSize(5);
      assertThat(
              Fleet.get(
                      urls.get("console") + "/api/reports/none?wait=20",
                      "Authorization",
                      "Bearer " + TOKEN)
                  .body())
          .contains("\"status\":\"ok\"");
      urls.values()
          .forEach(url -> assertThat(Fleet.get(url + "/q/health").statusCode()).isEqualTo(200));
      say("A loop has run, the console serves the report, and every service is healthy");
    } finally {
      services.values().forEach(Child::close);
    }
  }

  /** With the image's own user, environment and entry point. */
  private Child run(String service, int port) {
    String container =
        tool("buildah", "from", "--pull-never", "localhost/capa/" + service + "-service:0.1.0")
            .strip();
    List<String> command =
        new ArrayList<>(
            List.of(
                "buildah",
                "run",
                "--mount",
                "type=bind,src=" + System.getProperty("temporary") + ",dst=/tmp,rw,noexec"));
    Stream.of(
            "KAFKA_BOOTSTRAP_SERVERS=" + address(),
            "QUARKUS_HTTP_HOST=" + Ports.LOOPBACK,
            "QUARKUS_HTTP_PORT=" + port,
            "CAPA_WARM_UP=false",
            "CAPA_CONSOLE_TOKEN=" + TOKEN,
            "JAVA_TOOL_OPTIONS=-XX:MaxRAM=512m")
        .filter(setting -> service.equals("console") || !setting.startsWith("CAPA_CONSOLE"))
        .forEach(setting -> command.addAll(List.of("--env", setting)));
    command.addAll(List.of(container, "--"));
    Scenes.parse(tool("buildah", "inspect", container))
        .at("/OCIv1/config/Entrypoint")
        .forEach(word -> command.add(word.asText()));
    return new Child(folder, Map.of(), command);
  }

  private static ProcessHandle jvmOf(Child buildah) {
    return ProcessHandle.of(buildah.pid())
        .orElseThrow()
        .descendants()
        .filter(process -> process.info().command().orElse("").endsWith("/java"))
        .findFirst()
        .orElseThrow();
  }
}
