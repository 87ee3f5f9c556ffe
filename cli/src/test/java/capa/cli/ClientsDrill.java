package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.runtime.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

/** Outside programs against the running services. Needs kcat, prometheus and promtool. */
class ClientsDrill extends Drill {
  private static final String TRACE_ID = "0af7651916cd43dd8448eb211c80319c";

  @Test
  void kcatPrometheusAndACollectorAllWork() throws IOException {
    List<String> exported = new CopyOnWriteArrayList<>();
    HttpServer collector = HttpServer.create(new InetSocketAddress(Ports.LOOPBACK, 0), 0);
    collector.createContext(
        "/v1/traces",
        exchange -> {
          exported.add(HexFormat.of().formatHex(exchange.getRequestBody().readAllBytes()));
          exchange.sendResponseHeaders(200, -1);
          exchange.close();
        });
    collector.start();
    Map<String, String> tracing =
        Map.of(
            "QUARKUS_OTEL_SDK_DISABLED",
            "false",
            "QUARKUS_OTEL_EXPORTER_OTLP_PROTOCOL",
            "http/protobuf",
            "QUARKUS_OTEL_EXPORTER_OTLP_ENDPOINT",
            "http://" + Ports.LOOPBACK + ":" + collector.getAddress().getPort());
    try (Fleet fleet = new Fleet(folder, address(), tracing)) {
      Map<String, Child> services = fleet.startPipeline();
      bareScenario();
      rubbishThenGoodWork();
      Child tracker = fleet.start("tracker");
      scrape(
          Stream.concat(services.values().stream(), Stream.of(tracker)).map(Fleet::url).toList());
      Child.await(
          () -> "a span from each service",
          () ->
              exported.stream().filter(batch -> batch.contains(TRACE_ID)).count()
                  == services.size());
      say("Each service exported a span of the publisher's trace");
    } finally {
      collector.stop(0);
    }
  }

  private void bareScenario() {
    tool("kcat", "-b", address(), "-P", "-t", "capa.scenarios", Scenes.EXAMPLE.toString());
    JsonNode report =
        Scenes.parse(tool("kcat", "-b", address(), "-C", "-t", "capa.reports", "-c", "1", "-q"));
    assertThat(report.at("/crb/trace").asDouble())
        .isCloseTo(Scenes.EXAMPLE_TRACE, withinPercentage(1e-3));
    say("kcat published the bare example, and read a trace of %s", report.at("/crb/trace"));
  }

  private void rubbishThenGoodWork() throws IOException {
    byte[] noise = new byte[4096];
    new Random(1).nextBytes(noise);
    List<byte[]> rubbish = new ArrayList<>(List.of(noise));
    Stream.of("{\"id\": ", "null", "[".repeat(20_000))
        .forEach(text -> rubbish.add(text.getBytes(UTF_8)));
    for (byte[] value : rubbish) {
      kcat(value);
    }
    kcat("tombstone:\n".getBytes(UTF_8), "-Z", "-K:", "-l");
    byte[] event = "{\"specversion\":\"1.0\",\"data\":7}".getBytes(UTF_8);
    kcat(event, "-H", "content-type=application/cloudevents+json");
    rubbish.addAll(Arrays.asList(null, event));
    kcat(
        IntStream.range(0, 19)
            .mapToObj(i -> Scenes.small("good" + i, i))
            .collect(Collectors.joining("\n"))
            .getBytes(UTF_8),
        "-l");
    kcat(
        Scenes.small("good19", 19).getBytes(UTF_8),
        "-H",
        "traceparent=00-" + TRACE_ID + "-b7ad6b7169203331-01");
    awaitDrained();
    try (Tap reports = new Tap(access, Topic.REPORTS);
        Tap letters = new Tap(access, Topic.DEAD_LETTERS)) {
      assertThat(reports.await(20, record -> Tap.key(record).startsWith("good")))
          .allMatch(record -> Scenes.parse(record.value()).path("status").asText().equals("ok"));
      assertThat(letters.all())
          .extracting(ConsumerRecord::value)
          .containsExactlyInAnyOrderElementsOf(rubbish);
    }
    say("All 20 good scenarios were answered, and %d pieces of rubbish are whole", rubbish.size());
  }

  private void scrape(List<String> urls) throws IOException {
    for (String url : urls) {
      List<String> own =
          Fleet.get(url + "/q/metrics")
              .body()
              .lines()
              .filter(line -> line.matches("(# \\w+ )?capa_.*"))
              .toList();
      assertThat(own).isNotEmpty();
      tool(
          "sh",
          "-c",
          "promtool check metrics < \"$0\"",
          Files.write(folder.resolve("metrics.txt"), own).toString());
    }
    Path config =
        Files.writeString(
            folder.resolve("prometheus.yml"),
            "scrape_configs: [{job_name: capa, scrape_interval: 1s, metrics_path: /q/metrics, static_configs: [{targets: "
                + urls.stream().map(url -> "'" + URI.create(url).getAuthority() + "'").toList()
                + "}]}]");
    String listen = Ports.LOOPBACK + ":" + Ports.free(0, "");
    try (Child prometheus =
        new Child(
            folder,
            Map.of(),
            List.of(
                "prometheus",
                "--config.file=" + config,
                "--storage.tsdb.path=" + folder.resolve("tsdb"),
                "--web.listen-address=" + listen))) {
      Child.await(
          prometheus::toString, () -> prometheus.err().contains("ready to receive web requests"));
      Child.await(
          () -> "three scrapes of each service",
          () -> query(listen, "sum_over_time(up[1m]) > 2").size() == urls.size());
      List<String> panels =
          Scenes.parse(Documents.text("deploy/monitoring/grafana/dashboard.json"))
              .findValuesAsText("expr");
      panels.forEach(
          panel ->
              assertThat(query(listen, panel.replace("$__rate_interval", "1m")))
                  .as(panel)
                  .isNotEmpty());
      List<String> alerts =
          Documents.yaml("deploy/monitoring/alerts.yml").get(0).findValuesAsText("expr");
      alerts.forEach(
          alert ->
              Pattern.compile("capa_\\w+(\\{[^}]*})?")
                  .matcher(alert)
                  .results()
                  .forEach(
                      series ->
                          assertThat(query(listen, series.group()))
                              .as(series.group())
                              .isNotEmpty()));
      say(
          "promtool accepts the metrics; Prometheus has data for %d panel queries and %d alerts",
          panels.size(), alerts.size());
    }
  }

  private static JsonNode query(String server, String expression) {
    return Scenes.parse(
            Fleet.get(
                    "http://"
                        + server
                        + "/api/v1/query?query="
                        + URLEncoder.encode(expression, UTF_8))
                .body())
        .requiredAt("/data/result");
  }

  private void kcat(byte[] content, String... options) throws IOException {
    List<String> command =
        new ArrayList<>(List.of("kcat", "-b", address(), "-P", "-t", "capa.scenarios"));
    command.addAll(List.of(options));
    command.add(Files.write(folder.resolve("message"), content).toString());
    tool(command.toArray(String[]::new));
  }
}
