package capa.cli;

import static org.assertj.core.api.Assertions.assertThat;

import capa.runtime.DaemonThreads;
import capa.runtime.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Nothing is lost while services and the broker are killed, and the disk stays within its limit.
 */
class FaultDrill extends Drill {
  private static final int MESSAGES = Integer.getInteger("messages", 50_000);
  private static final int BURSTS = 10;
  private static final long LIMIT_MIB = 1300;

  private volatile boolean running = true;

  @Override
  int partitions() {
    return 2;
  }

  @Override
  Map<String, String> brokerSettings() {
    return Map.of("CAPA_DISK_LIMIT", LIMIT_MIB + "M");
  }

  @Test
  void everyMessageGetsItsRightReportAndEveryLoopItsSteps() {
    Map<Path, Long> written = new HashMap<>();
    CompletableFuture<Long> peak =
        CompletableFuture.supplyAsync(
            () -> watchDisk(written), task -> new DaemonThreads("disk").newThread(task).start());
    try (Fleet fleet = new Fleet(folder, address(), Map.of()).atFullSpeed();
        Workload work = new Workload(access, producer, true);
        Tap tracks = new Tap(access, Topic.TRACKS);
        Tap letters = new Tap(access, Topic.DEAD_LETTERS)) {
      Child tracker = fleet.start("tracker");
      Map<String, Child> services = fleet.startPipeline();
      services.put("tracker", tracker);
      List<CompletableFuture<Map<String, Integer>>> loops =
          Stream.of("left", "right")
              .map(name -> Walk.repeat(access, name, 50, Duration.ofMillis(100), () -> running))
              .toList();
      Consumer<String> next =
          fault -> {
            work.publish(MESSAGES / BURSTS);
            say("%d published; %s", work.published(), fault);
            // A loop ends early only by a fault, which should show when it happens.
            loops.stream().filter(CompletableFuture::isDone).forEach(CompletableFuture::join);
          };

      for (String name : List.copyOf(services.keySet())) {
        next.accept("SIGKILL " + name);
        services.get(name).close();
        services.put(name, fleet.start(name));
      }
      next.accept("SIGKILL the broker");
      broker.close();
      startBroker();
      next.accept("add an integration and an estimator replica");
      Child integration = fleet.start("integration");
      Child estimator = fleet.start("estimator");
      next.accept("SIGTERM the broker");
      broker.terminate();
      startBroker();
      next.accept("SIGTERM the first integration and estimator replicas");
      services.put("integration", integration).terminate();
      services.put("estimator", estimator).terminate();
      next.accept("no more faults");
      work.awaitAll();
      running = false;
      Map<String, Integer> runs = new HashMap<>();
      loops.forEach(loop -> runs.putAll(loop.join()));
      awaitDrained();

      assertThat(work.repeats())
          .as("the faults must cause repeats, or they missed the work")
          .isPositive();
      say(
          "All %d have their right report; %d repeats agree in all but timings",
          work.published(), work.repeats());
      Walk.assertEveryStepOnce(tracks.all(), runs);
      say(
          "%d loops have each of their %d steps once",
          runs.size(), runs.values().stream().mapToInt(n -> n).sum());
      assertThat(letters.all()).isEmpty();
      assertThat(services.values()).allMatch(Fleet::isLive);
      say("No dead letter, no loss, no lag, and every service is live");
    }
    long most = peak.join() >> 20;
    long total = written.values().stream().mapToLong(n -> n).sum() >> 20;
    say(
        "%d MiB were written, and the folder held at most %d of its %d MiB",
        total, most, LIMIT_MIB);
    assertThat(most).isLessThanOrEqualTo(LIMIT_MIB);
    if (MESSAGES >= 50_000) {
      assertThat(total)
          .as("without the limit, the folder would have passed it")
          .isGreaterThan(LIMIT_MIB);
    }
  }

  /** Gives the folder's greatest size, and notes the greatest of each segment that it ever held. */
  private long watchDisk(Map<Path, Long> segments) {
    long peak = 0;
    while (running) {
      Map<Path, Long> files = files();
      peak = Math.max(peak, files.values().stream().mapToLong(n -> n).sum());
      files.keySet().removeIf(file -> !file.toString().endsWith(".log"));
      files.forEach((file, size) -> segments.merge(file, size, Math::max));
      LockSupport.parkNanos(200_000_000);
    }
    return peak;
  }
}
