package capa;

import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A scene with the bounds that the NumPy model gives for it. */
public record ReferenceCase(JsonNode json) {
  /**
   * The fixed cases and a stored set of random ones; or, with -Dcapa.cases=FILE, the cases in that
   * file.
   */
  public static List<ReferenceCase> all() throws IOException {
    String other = System.getProperty("capa.cases");
    if (other != null) {
      return read(Files.newInputStream(Path.of(other)));
    }
    return Stream.concat(stored("cases.json").stream(), stored("random-cases.json").stream())
        .toList();
  }

  public static List<ReferenceCase> stored(String name) throws IOException {
    return read(ReferenceCase.class.getResourceAsStream("/reference/" + name));
  }

  public static Scene named(String id) throws IOException {
    return stored("cases.json").stream()
        .filter(one -> one.toString().equals(id))
        .findFirst()
        .orElseThrow()
        .scene();
  }

  private static List<ReferenceCase> read(InputStream stream) throws IOException {
    try (stream) {
      return each(new ObjectMapper().readTree(stream), ReferenceCase::new);
    }
  }

  public Scene scene() {
    JsonNode scenario = json.get("scenario");
    List<Target> targets =
        each(
            scenario.get("targets"),
            target ->
                Target.at(
                    Point.of(numbers(target.get("position"))), complex(target.get("reflection"))));
    return new Scene(
        scenario.get("frequency").asDouble(),
        aperture(scenario.get("tx")),
        aperture(scenario.get("rx")),
        scenario.get("power").asDouble(),
        scenario.get("noise").asDouble(),
        scenario.has("array") ? ArrayKind.DISCRETE : ArrayKind.CONTINUOUS,
        targets);
  }

  List<Complex> fixedWeights() {
    return each(json.at("/fixed/weights"), ReferenceCase::complex);
  }

  double[] fixedDiagonal() {
    return numbers(json.at("/fixed/diagonal"));
  }

  double lowest(String name) {
    return json.get("lowestTrace").get(name).asDouble();
  }

  @Override
  public String toString() {
    return json.at("/scenario/id").asText();
  }

  private static <T> List<T> each(JsonNode array, Function<JsonNode, T> read) {
    return IntStream.range(0, array.size()).mapToObj(array::get).map(read).toList();
  }

  private static double[] numbers(JsonNode array) {
    return each(array, JsonNode::asDouble).stream().mapToDouble(value -> value).toArray();
  }

  private static Complex complex(JsonNode pair) {
    return new Complex(pair.get(0).asDouble(), pair.get(1).asDouble());
  }

  private static Aperture aperture(JsonNode box) {
    double[] x = numbers(box.get("x"));
    double[] y = numbers(box.get("y"));
    return Aperture.of(x[0], x[1], y[0], y[1]);
  }
}
