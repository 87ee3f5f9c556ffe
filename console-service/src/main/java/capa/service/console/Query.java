package capa.service.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.scenario.GridSize;
import io.vertx.ext.web.RoutingContext;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A request's query parameters, all of them known to its route. */
final class Query {
  private static final int MAX_WAIT_SECONDS = 30;
  private static final Pattern GRID = Pattern.compile("([1-9]\\d{0,8})[xX×]([1-9]\\d{0,8})");

  private final RoutingContext context;

  Query(RoutingContext context, String... known) {
    this.context = context;
    for (String name : context.queryParams().names()) {
      if (!List.of(known).contains(name)) {
        throw new HttpProblem(
            400,
            "unknown-field",
            name,
            "is not a parameter of this route, which takes "
                + (known.length == 0 ? "none" : String.join(", ", known)));
      }
    }
  }

  /** The path of a collection's item. Clients drop dot segments, so those ids go in the query. */
  static String location(String collection, String id) {
    boolean dots = id.equals(".") || id.equals("..");
    return "/api/" + collection + (dots ? "/-?id=" : "/") + encode(id);
  }

  static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20").replace("*", "%2A");
  }

  static @Nullable GridSize grid(@Nullable String text) {
    if (text == null) {
      return null;
    }
    Matcher grid = GRID.matcher(text.strip());
    if (!grid.matches()) {
      throw new HttpProblem(
          400, "wrong-type", "grid", "must be two counts of cells, such as 96x96");
    }
    return new GridSize(Integer.parseInt(grid.group(1)), Integer.parseInt(grid.group(2)));
  }

  String id() {
    return Objects.requireNonNullElse(text("id"), context.pathParam("id"));
  }

  @Nullable String text(String name) {
    return context.queryParams().get(name);
  }

  /** One of the choices, by default the first. */
  String choice(String name, String... choices) {
    String value = Objects.requireNonNullElse(text(name), choices[0]);
    if (!List.of(choices).contains(value)) {
      throw new HttpProblem(
          400, "unknown-value", name, "must be one of " + String.join(", ", choices));
    }
    return value;
  }

  int integer(String name, int usual, int least, int most) {
    String text = text(name);
    if (text == null) {
      return usual;
    }
    if (!text.matches("\\d{1,9}")
        || Integer.parseInt(text) < least
        || Integer.parseInt(text) > most) {
      throw new HttpProblem(
          400, "out-of-range", name, "must be a whole number from " + least + " to " + most);
    }
    return Integer.parseInt(text);
  }

  /** How long the caller will wait for a report. */
  Duration timeout() {
    return Duration.ofSeconds(integer("wait", 0, 0, MAX_WAIT_SECONDS));
  }
}
