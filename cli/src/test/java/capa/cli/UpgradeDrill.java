package capa.cli;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import capa.runtime.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;

/** The last release's services are replaced one at a time, under a backlog and two loops. */
class UpgradeDrill extends Drill {
  /** The documented order: each reader before the service that writes to it. */
  private static final List<String> ORDER =
      List.of("console", "estimator", "optimizer", "integration", "geometry", "tracker");

  private static final int BURST = 200;

  private Path brokerBuild =
      Path.of(requireNonNull(System.getProperty("release"), "use deploy/drill"));
  private volatile boolean running = true;

  @Override
  Path brokerBuild() {
    return brokerBuild;
  }

  /** The release's services make its topics. */
  @Override
  int partitions() {
    return 0;
  }

  @Test
  void nothingIsLost() {
    Map<String, Integer> runs = new HashMap<>();
    int published;
    try (Fleet old = new Fleet(folder, address(), Map.of()).builtIn(brokerBuild);
        Fleet fresh = new Fleet(folder, address(), Map.of())) {
      Map<String, Child> services = new LinkedHashMap<>();
      ORDER.forEach(name -> services.put(name, old.start(name)));
      services.values().forEach(Fleet::url);
      try (Workload work = new Workload(access, producer, false);
          Tap tracks = new Tap(access, Topic.TRACKS);
          Tap letters = new Tap(access, Topic.DEAD_LETTERS)) {
        List<CompletableFuture<Map<String, Integer>>> loops =
            Stream.of("left", "right")
                .map(name -> Walk.repeat(access, name, 150, Duration.ofMillis(200), () -> running))
                .toList();
        Stream.of("left-0", "right-0").forEach(tracks::withKey);

        for (String name : ORDER) {
          Child successor = fresh.start(name);
          Fleet.url(successor);
          work.publish(BURST);
          long waiting = lag();
          assertThat(waiting).as("a backlog").isPositive();
          say("Replace %s, with %d records waiting", name, waiting);
          services.put(name, successor).terminate();
        }
        work.publish(BURST);
        work.awaitAll();
        running = false;
        loops.forEach(loop -> runs.putAll(loop.join()));
        published = work.published();
        Walk.assertEveryStepOnce(tracks.all(), runs);
        say(
            "All %d scenarios have their right report, and %d loops each step once",
            published, runs.size());

        assertThat(letters.all()).isEmpty();
        try (Tap echoes = new Tap(access, Topic.TRACK_ECHOES)) {
          Walk.start(access, "after", 28e9, 3, Duration.ZERO).join();
          assertThat(echoes.all()).as("loops have moved to their own lane").isNotEmpty();
        }
        awaitDrained();
        assertThat(services.values()).allMatch(Fleet::isLive);
      }
    }
    openTheFolder(published, runs);
  }

  /** Only the release's broker has written to it so far. */
  private void openTheFolder(int published, Map<String, Integer> runs) {
    broker.terminate();
    brokerBuild = Scenes.ROOT;
    startBroker("--port=0");
    String http = broker.out().replaceFirst("(?s).*HTTP +(\\S+).*", "$1");
    try (Tap reports = new Tap(access, Topic.REPORTS);
        Tap tracks = new Tap(access, Topic.TRACKS)) {
      assertThat(reports.all().stream().map(Tap::key).filter(id -> id.matches("s\\d+")).distinct())
          .hasSize(published);
      Walk.assertEveryStepOnce(tracks.all(), runs);
      Child.await(
          () -> "the console", () -> Fleet.get(http + "/api/reports/s0").statusCode() == 200);
      publish("last", Scenes.example("last", ""));
      assertThat(status(reports.withKey("last"))).isEqualTo("ok");
    }
    try (Admin admin = Admin.create(Map.copyOf(access.settings()))) {
      ConfigResource topic =
          new ConfigResource(ConfigResource.Type.TOPIC, access.name(Topic.SCENARIOS));
      assertThat(
              admin
                  .describeConfigs(List.of(topic))
                  .all()
                  .toCompletionStage()
                  .toCompletableFuture()
                  .join()
                  .get(topic)
                  .get("compression.type")
                  .value())
          .isEqualTo("uncompressed");
    }
    say("This version's up opens the release's folder, with every report and step");
  }

  private static String status(ConsumerRecord<byte[], byte[]> report) {
    return Scenes.parse(report.value()).path("status").asText();
  }
}
