package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.yaml.snakeyaml.Yaml;

/** The manifests and schemas that the project publishes. */
public final class Documents {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String SCHEMAS = "events/src/main/resources/capa/schemas/";

  private Documents() {}

  /** A file, by its path from the project's root. */
  public static String text(String path) {
    try {
      return Files.readString(Scenes.ROOT.resolve(path));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<JsonNode> yaml(String path) {
    return parseYaml(text(path));
  }

  static List<JsonNode> parseYaml(String text) {
    List<JsonNode> documents = new ArrayList<>();
    new Yaml().loadAll(text).forEach(document -> documents.add(JSON.valueToTree(document)));
    return documents;
  }

  public static Stream<JsonNode> items(JsonNode array) {
    return java.util.stream.StreamSupport.stream(array.spliterator(), false);
  }

  /** The resources of one kind that the Kustomize base lists, by name and before patches. */
  public static Map<String, JsonNode> manifests(String kind) {
    return resources("deploy/base")
        .filter(resource -> resource.path("kind").asText().equals(kind))
        .collect(
            Collectors.toMap(
                resource -> resource.at("/metadata/name").asText(), resource -> resource));
  }

  /** The environment that the base gives every service. */
  public static Map<String, String> deployedSettings() {
    return text("deploy/base/settings.env")
        .lines()
        .map(line -> line.split("=", 2))
        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
  }

  /** Holds a real record's headers and value to what the AsyncAPI document says of its topic. */
  public static void assertAsDocumented(ConsumerRecord<byte[], byte[]> record) {
    JsonNode api = yaml(SCHEMAS + "asyncapi.yaml").get(0);
    JsonNode channel =
        items(api.get("channels"))
            .filter(one -> one.path("address").asText().equals(record.topic()))
            .findFirst()
            .orElseThrow();
    JsonNode message = follow(api, channel.get("messages").iterator().next());
    ObjectNode headers = JSON.createObjectNode();
    record
        .headers()
        .forEach(header -> headers.put(header.key(), new String(header.value(), UTF_8)));
    assertValid(follow(api, message.get("headers")).toString(), headers.toString());
    if (message.has("payload")) {
      assertValid(
          text(SCHEMAS + message.at("/payload/$ref").asText()), new String(record.value(), UTF_8));
    }
  }

  /** Holds a document to the JSON Schema of this name. */
  public static void assertValidAgainst(String schema, JsonNode document) {
    assertValid(text(SCHEMAS + schema + ".schema.json"), document.toString());
  }

  private static Stream<JsonNode> resources(String folder) {
    return items(yaml(folder + "/kustomization.yaml").get(0).get("resources"))
        .map(name -> folder + "/" + name.asText())
        .flatMap(path -> path.endsWith(".yaml") ? yaml(path).stream() : resources(path));
  }

  private static JsonNode follow(JsonNode api, JsonNode reference) {
    return api.requiredAt(reference.get("$ref").asText().substring(1));
  }

  private static void assertValid(String schema, String json) {
    assertThat(
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(schema)
                .validate(json, InputFormat.JSON))
        .isEmpty();
  }
}
