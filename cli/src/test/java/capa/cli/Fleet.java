package capa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Services as separate processes, each in the heap that it is promised to need. */
public final class Fleet implements AutoCloseable {
  public static final List<String> PIPELINE =
      List.of("geometry", "integration", "optimizer", "estimator");

  private static final Pattern LISTENING = Pattern.compile("Listening on: (http://[0-9.:]+)");
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  private final Path folder;
  private final Map<String, String> environment =
      new HashMap<>(Map.of("QUARKUS_HTTP_PORT", "0", "CAPA_WARM_UP", "false"));
  private final List<Child> started = new ArrayList<>();

  private Path build = Child.BUILD;
  // The scalar kernel gives the same numbers, and a JVM like this starts in half the time.
  private List<String> jvmOptions =
      List.of("-Xmx256m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  public Fleet(Path folder, String servers, Map<String, String> settings) {
    this.folder = folder;
    environment.put("KAFKA_BOOTSTRAP_SERVERS", servers);
    environment.putAll(settings);
  }

  /** Makes later replicas run as they do in production, which pays when there is much work. */
  public Fleet atFullSpeed() {
    jvmOptions = List.of("-Xmx256m", "--add-modules=jdk.incubator.vector");
    return this;
  }

  /** Makes later replicas those of another version's build. */
  Fleet builtIn(Path root) {
    build = root;
    return this;
  }

  /** Starts a replica, without waiting for it. */
  public Child start(String service) {
    return start(service, Map.of());
  }

  /** Starts a replica with settings of its own. */
  public Child start(String service, Map<String, String> own) {
    Map<String, String> settings = new HashMap<>(environment);
    settings.putAll(own);
    Child child =
        Child.java(
            folder,
            settings,
            jvmOptions,
            build.resolve(service + "-service/target/quarkus-app/quarkus-run.jar").toString());
    started.add(child);
    return child;
  }

  /** Starts one of each of the four services, and waits until they serve. */
  public Map<String, Child> startPipeline() {
    Map<String, Child> services = new LinkedHashMap<>();
    PIPELINE.forEach(name -> services.put(name, start(name)));
    services.values().forEach(Fleet::url);
    return services;
  }

  /** A service's HTTP address, once it has started. */
  public static String url(Child service) {
    return LISTENING
        .matcher(service.awaitOutput("Listening on: ").out())
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  public static HttpResponse<String> get(String url, String... headers) {
    return HTTP.sendAsync(
            HttpRequest.newBuilder(URI.create(url))
                .headers(
                    Stream.concat(
                            Stream.of("Accept", "text/plain, application/json"), Stream.of(headers))
                        .toArray(String[]::new))
                .timeout(Duration.ofSeconds(30))
                .build(),
            HttpResponse.BodyHandlers.ofString())
        .join();
  }

  /** The sum of a service's samples whose line begins with {@code series}. */
  public static double metric(Child service, String series) {
    return metric(url(service), series);
  }

  static double metric(String url, String series) {
    List<String> lines =
        get(url + "/q/metrics").body().lines().filter(line -> line.startsWith(series)).toList();
    assertThat(lines).as(series).isNotEmpty();
    return lines.stream()
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  public static boolean isLive(Child service) {
    return get(url(service) + "/q/health/live").statusCode() == 200;
  }

  @Override
  public void close() {
    started.forEach(Child::close);
  }
}
