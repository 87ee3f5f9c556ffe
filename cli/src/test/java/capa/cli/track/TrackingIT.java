package capa.cli.track;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import capa.cli.Child;
import capa.cli.Documents;
import capa.cli.Fleet;
import capa.cli.Invocation;
import capa.cli.KafkaAccess;
import capa.cli.Scenes;
import capa.cli.Tap;
import capa.events.Report;
import capa.events.tracking.Looks;
import capa.events.tracking.TrackEvent;
import capa.runtime.Topic;
import capa.study.RandomPaths;
import capa.study.Simulator;
import capa.study.TrackingScore;
import capa.testbed.SimulatedRun;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two tracker replicas as processes of their own, beside one that holds the broker and the rest.
 */
@Tag("slow")
class TrackingIT {
  private static final int STEPS = 40;

  @TempDir private Path folder;

  @Test
  void killingTheActiveTrackerLosesNoStepAndRepeatsNone() throws IOException {
    String truth = TrackingCommandTest.truth(folder, STEPS);
    String walk = Scenes.WALK.toString();
    try (Child system =
        Child.java(
            folder,
            Map.of("CAPA_TRACKING", "false", "CAPA_WARM_UP", "false"),
            List.of(),
            "cli/target/capa-runner.jar",
            "up",
            "--port",
            "0",
            "--kafka-port",
            "0")) {
      List<JsonNode> local =
          Invocation.of("track", walk, "--truth", truth, "--local", "--json").lines();
      String servers =
          system.awaitOutput("is up").out().replaceFirst("(?s).*Kafka +(\\S+).*", "$1");
      KafkaAccess access = KafkaAccess.plain(servers);
      try (Fleet fleet = new Fleet(folder, servers, Map.of());
          Tap tracks = new Tap(access, Topic.TRACKS)) {
        List<Child> replicas = List.of(fleet.start("tracker"), fleet.start("tracker"));
        replicas.forEach(Fleet::url);
        CompletableFuture<Invocation> run =
            CompletableFuture.supplyAsync(
                () ->
                    Invocation.of(
                        "track", walk, "--truth", truth, "--bootstrap-servers", servers, "--json"),
                task -> new Thread(task).start());
        tracks.await(8, record -> true);
        int active = Fleet.metric(replicas.get(0), "capa_tracker_loops") == 1 ? 0 : 1;
        assertThat(Fleet.metric(replicas.get(active), "capa_tracker_active_tracks")).isEqualTo(2);
        replicas.get(active).close();
        assertThat(tracks.all()).hasSizeLessThan(STEPS);

        assertThat(run.join().lines()).as(run.join().err()).hasSize(STEPS).isEqualTo(local);
        tracks.await(1, record -> status(record).equals("stopped"));
        assertThat(tracks.all())
            .allSatisfy(Documents::assertAsDocumented)
            .extracting(record -> Scenes.parse(record.value()).get("step").asInt())
            .isEqualTo(IntStream.rangeClosed(0, STEPS).boxed().toList());
        Child survivor = replicas.get(1 - active);
        assertThat(Fleet.metric(survivor, "capa_tracker_step_seconds_count")).isPositive();
        assertThat(Fleet.metric(survivor, "capa_tracker_losses_total")).isZero();
        assertThat(Fleet.isLive(survivor)).isTrue();
        aLineFollowsTwoTargetsInItsPlane(servers);
        aSearchDoesNotHoldUpTheNextLookOfHardwareThatOverlaps(access);
        commandsReachTheirLoopsFromAnyPartition(access, tracks, survivor);
      }
    }
  }

  private void aLineFollowsTwoTargetsInItsPlane(String servers) throws IOException {
    List<String> rows = Files.readAllLines(Scenes.WALK.resolveSibling("line.csv"));
    String truth = Files.write(folder.resolve("line.csv"), rows.subList(0, 1 + 2 * 70)).toString();
    String line = Scenes.WALK.resolveSibling("line.json").toString();
    Invocation run = Invocation.of("track", line, "--truth", truth, "--bootstrap-servers", servers);
    assertThat(run.out()).as(run.err()).containsPattern("100.0 % +0 +0 ");
    // The position's NEES stands before the velocity's RMSE and NEES, which end the table.
    assertThat(
            Double.parseDouble(
                run.out().strip().replaceFirst("(?s).*\\s(\\S+) +\\S+ .?m/s +\\S+", "$1")))
        .as("the mean NEES")
        .isBetween(1.3, 3.0);
    assertThat(run.out())
        .isEqualTo(Invocation.of("track", line, "--truth", truth, "--local").out());
  }

  private static void aSearchDoesNotHoldUpTheNextLookOfHardwareThatOverlaps(KafkaAccess access) {
    Simulator world =
        RandomPaths.world(WorldFiles.scenario(Scenes.WALK.toString()).withId("beside"), 0, STEPS);
    List<Long> asked = new ArrayList<>();
    List<Long> askedDuringASearch = new ArrayList<>();
    TrackingScore score = new TrackingScore();
    new SimulatedRun(access.settings(), access.prefix(), Duration.ofMinutes(2))
        .run(
            world,
            new SimulatedRun.Listener() {
              @Override
              public boolean overlaps() {
                return true;
              }

              @Override
              public void step(TrackEvent event) {
                score.add(world.truth(), (int) event.step(), event.targets());
              }

              @Override
              public void report(Report report) {
                long number = Looks.of(report).orElseThrow().number();
                if (report.estimation() == null) {
                  asked.add(number);
                } else if (Looks.isSearch(report) && asked.contains(number + 1)) {
                  askedDuringASearch.add(number + 1);
                }
              }
            });
    assertThat(askedDuringASearch).isNotEmpty();
    assertThat(score.followed()).isEqualTo(1);
  }

  private static void commandsReachTheirLoopsFromAnyPartition(
      KafkaAccess access, Tap tracks, Child tracker) {
    try (KafkaProducer<byte[], byte[]> producer = access.producer();
        Tap commands = new Tap(access, Topic.TRACK_COMMANDS);
        Tap dead = new Tap(access, Topic.DEAD_LETTERS)) {
      commands.all().forEach(Documents::assertAsDocumented);
      Consumer<String> send =
          text ->
              producer.send(
                  new ProducerRecord<>(
                      access.name(Topic.TRACK_COMMANDS), 0, null, text.getBytes(UTF_8)));
      send.accept("[[[");
      send.accept(
          "{\"action\":\"start\",\"scenario\":" + Scenes.example("bad", "'noise':-1") + "}");
      for (int n = 0; n < 5; n++) {
        send.accept("{\"action\":\"start\",\"scenario\":" + Scenes.small("loop" + n, 4 * n) + "}");
      }
      Child.await(() -> "five loops", () -> Fleet.metric(tracker, "capa_tracker_loops") == 5);
      send.accept("{\"action\":\"stop\",\"id\":\"loop3\"}");
      assertThat(status(tracks.withKey("loop3"))).isEqualTo("stopped");
      assertThat(status(tracks.withKey("bad"))).isEqualTo("rejected");
      assertThat(Fleet.metric(tracker, "capa_tracker_loops")).isEqualTo(4);
      assertThat(dead.all())
          .extracting(record -> new String(record.value(), UTF_8))
          .containsExactly("[[[");
    }
  }

  private static String status(ConsumerRecord<byte[], byte[]> record) {
    return Scenes.parse(record.value()).get("status").asText();
  }
}
