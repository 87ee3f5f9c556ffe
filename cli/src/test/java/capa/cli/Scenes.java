package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Scenario texts for tests, made from the example. */
public final class Scenes {
  public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  public static final Path EXAMPLE = ROOT.resolve("examples/two-targets.json");
  public static final Path WALK = ROOT.resolve("examples/tracking/walk.json");

  /** From the NumPy reference model, in m². */
  public static final double EXAMPLE_TRACE = 1.23037076e-16;

  private static final ObjectMapper JSON = new ObjectMapper();

  private Scenes() {}

  /** The example on one line, with an id and with top-level fields replaced; ' stands for ". */
  public static String example(String id, String changes) {
    return changed(EXAMPLE, changes).put("id", id).toString();
  }

  /** A scenario's file with top-level fields replaced; ' stands for ". */
  public static ObjectNode changed(Path file, String changes) {
    return ((ObjectNode) read(file))
        .setAll((ObjectNode) parse("{" + changes.replace('\'', '"') + "}"));
  }

  /** The scenarios of the NumPy model that have no users, each with its expected values. */
  public static Stream<JsonNode> generalCases() {
    return Documents.items(read(ROOT.resolve("cli/src/test/resources/general-cases.json")))
        .filter(one -> !one.get("scenario").has("users"));
  }

  private static JsonNode read(Path file) {
    try {
      return JSON.readTree(file.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A cheap scenario, different for each number. */
  public static String small(String id, int number) {
    return example(
        id,
        "'frequency':3e9,'seed':"
            + number
            + ",'targets':[{'position':["
            + (number % 997) / 1000.0
            + ",0.1,3],'reflection':[1,1]}],'estimation':{'search':'"
            + (number % 4 == 0 ? "local" : "none")
            + "'}");
  }

  /** A scenario with a band and a line of elements, which the first release does not know. */
  static String withLaterFields(String scenario) {
    ObjectNode scene = (ObjectNode) parse(scenario);
    scene.set("band", parse("{\"width\":2e8,\"count\":3}"));
    scene.set("tx", parse("{\"line\":{\"count\":16}}"));
    return scene.toString();
  }

  /** A scenario whose estimation takes many seconds, for its likelihood map. */
  static String longMap(String id) {
    return example(
        id, "'frequency':60e9,'estimation':{'map':{'x':[-7,7],'y':0,'z':[2,9],'points':400}}");
  }

  /** A scenario whose integration takes time in proportion to the square of {@code side}. */
  static String longIntegration(String id, int side) {
    return example(
        id,
        targets(64)
            + ",'quadrature':{'nx':"
            + side
            + ",'ny':"
            + side
            + "},'design':{'starts':1,'maxIterations':5},'estimation':{'search':'none'}");
  }

  /** A scenario whose design takes many seconds and little memory, for its many starts. */
  static String longDesign(String id) {
    return example(
        id,
        targets(32)
            + ",'frequency':3e9,'design':{'snapshots':2,'starts':"
            + Integer.getInteger("starts", 100)
            + "},'estimation':{'search':'none'}");
  }

  /** A radar scene of so many targets between two grids of 16 × 16, with fields replaced. */
  static String radar(String id, int count, String changes) {
    String targets =
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    "{'position':["
                        + (0.3 * (i % 8) - 1)
                        + ","
                        + (0.3 * (i / 8) + 0.01 * i - 1)
                        + ","
                        + (2 + 0.1 * (i % 3))
                        + "],'rcs':1}")
            .collect(Collectors.joining(","));
    return example(
        id,
        "'tx':{'grid':{'count':[16,16]}},'rx':{'grid':{'count':[16,16]}},'power':1,'noise':1e-12,'estimation':{'search':'none'},'targets':["
            + targets
            + "],"
            + changes);
  }

  /** The field for so many targets in a grid. */
  static String targets(int count) {
    return IntStream.range(0, count)
        .mapToObj(
            i -> "{'position':[" + (i % 8 - 3.5) + "," + (i / 8 - 3.5) + ",5],'reflection':[1,1]}")
        .collect(Collectors.joining(",", "'targets':[", "]"));
  }

  public static JsonNode parse(String text) {
    try {
      return JSON.readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static JsonNode parse(byte[] text) {
    return parse(new String(text, UTF_8));
  }

  /** A report without the only part that may differ between repeats. */
  public static JsonNode withoutTimings(JsonNode report) {
    return report.<ObjectNode>deepCopy().without("timings");
  }
}
