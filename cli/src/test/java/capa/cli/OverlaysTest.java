package capa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What must hold in every kustomization, once it is rendered. */
class OverlaysTest {
  /** The rest is for indexes, the brokers' own logs, and what is written between two checks. */
  private static final double USABLE = 0.8;

  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"base", "overlays/trial", "overlays/busy"})
  void theTopicsFitTheDisksAndTheControllersStayAsTheyAre(String name) {
    List<JsonNode> resources = render(name);
    // Deleting the namespace would delete its volumes.
    assertThat(specs(resources, "Namespace")).isEmpty();
    assertThat(resources)
        .filteredOn(one -> one.path("apiVersion").asText().startsWith("monitoring."))
        .isNotEmpty()
        .allMatch(one -> one.at("/metadata/labels").has("release"));
    double topics = 0;
    for (JsonNode topic : specs(resources, "KafkaTopic")) {
      long segment = topic.requiredAt("/config/segment.bytes").asLong();
      boolean compacted = topic.at("/config/cleanup.policy").asText().equals("compact");
      long kept = compacted ? 2 * segment : topic.requiredAt("/config/retention.bytes").asLong();
      assertThat(Math.min(segment, kept))
          .isGreaterThanOrEqualTo(topic.requiredAt("/config/max.message.bytes").asLong());
      topics += topic.get("partitions").asDouble() * (segment + kept);
    }
    double disks = 0;
    for (JsonNode pool : specs(resources, "KafkaNodePool")) {
      String size = pool.at("/storage/size").asText();
      disks +=
          pool.get("replicas").asInt()
              * Math.scalb(
                  Double.parseDouble(size.replaceAll("\\D", "")), size.endsWith("Ti") ? 40 : 30);
    }
    int copies =
        specs(resources, "Kafka")
            .get(0)
            .requiredAt("/kafka/config/default.replication.factor")
            .asInt();

    assertThat(copies).isEqualTo(3);
    assertThat(copies * topics).isLessThan(USABLE * disks);
    assertThat(specs(resources, "KafkaNodePool"))
        .filteredOn(pool -> pool.get("roles").toString().contains("controller"))
        .extracting(pool -> pool.get("replicas").asInt())
        .containsExactly(3);
  }

  private List<JsonNode> render(String name) {
    List<String> command =
        List.of("kubectl", "kustomize", Scenes.ROOT.resolve("deploy/" + name).toString());
    try (Child kubectl = new Child(folder, Map.of(), command)) {
      assertThat(kubectl.exitStatus()).as(kubectl.err()).isZero();
      return Documents.parseYaml(kubectl.out());
    } catch (UncheckedIOException e) {
      return Assumptions.abort("kubectl is not installed");
    }
  }

  private static List<JsonNode> specs(List<JsonNode> resources, String kind) {
    return resources.stream()
        .filter(one -> one.path("kind").asText().equals(kind))
        .map(one -> one.get("spec"))
        .toList();
  }
}
