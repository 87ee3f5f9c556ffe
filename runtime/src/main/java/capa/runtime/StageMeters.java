package capa.runtime;

import static java.util.Objects.requireNonNull;

import capa.events.DesignEvent;
import capa.events.Event;
import capa.events.Report;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** A stage's Prometheus metrics. No label holds anything that a publisher chose. */
final class StageMeters {
  private static final Duration[] BUCKETS =
      Stream.of(
              1, 2, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 30_000, 60_000, 300_000,
              900_000)
          .map(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final AtomicInteger inFlight = new AtomicInteger();
  private final Map<Report.Status, Counter> outcomes = new java.util.EnumMap<>(Report.Status.class);
  private final Counter deadLetters;
  private final Timer duration;
  private final Timer endToEnd;
  private final DistributionSummary iterations;
  private final DistributionSummary floorRatio;

  StageMeters(MeterRegistry registry, String stage) {
    // Every series exists from the start, so that a rate sees its first increase.
    for (Report.Status status : Report.Status.values()) {
      outcomes.put(
          status,
          Counter.builder("capa.stage.messages")
              .description("Messages answered, by outcome")
              .tags("stage", stage, "outcome", status.name().toLowerCase(Locale.ROOT))
              .register(registry));
    }
    deadLetters =
        Counter.builder("capa.dead.letters")
            .description("Unreadable messages set aside")
            .tag("stage", stage)
            .register(registry);
    Gauge.builder("capa.stage.in.flight", inFlight, AtomicInteger::get)
        .description("Messages being computed or written")
        .tag("stage", stage)
        .register(registry);
    duration =
        Timer.builder("capa.stage.duration")
            .description("Time to read, compute and encode one message")
            .tag("stage", stage)
            .serviceLevelObjectives(BUCKETS)
            .register(registry);
    endToEnd =
        Timer.builder("capa.end.to.end")
            .description("Time from a scenario's publication until its report is written")
            .serviceLevelObjectives(BUCKETS)
            .register(registry);
    iterations =
        DistributionSummary.builder("capa.design.iterations")
            .description("Iterations that a design took")
            .serviceLevelObjectives(1, 3, 10, 30, 100, 300, 1000, 3000, 10_000)
            .register(registry);
    floorRatio =
        DistributionSummary.builder("capa.design.floor.ratio")
            .description("A design's trace over its certified floor")
            .serviceLevelObjectives(1.0001, 1.001, 1.01, 1.05, 1.1, 1.5, 2, 5, 10)
            .register(registry);
  }

  void began() {
    inFlight.incrementAndGet();
  }

  void computed(Event result, long nanos) {
    duration.record(nanos, TimeUnit.NANOSECONDS);
    if (result instanceof DesignEvent event) {
      iterations.record(event.design().iterations());
      Double floor = event.design().lowerBound();
      if (floor != null && floor > 0) {
        floorRatio.record(event.design().trace() / floor);
      }
    }
  }

  void written(Event result, IncomingRecord incoming) {
    requireNonNull(
            outcomes.get(result instanceof Report report ? report.status() : Report.Status.OK))
        .increment();
    if (result instanceof Report) {
      incoming.age().ifPresent(endToEnd::record);
    }
  }

  void deadLettered() {
    deadLetters.increment();
  }

  void ended() {
    inFlight.decrementAndGet();
  }

  int inFlight() {
    return inFlight.get();
  }
}
