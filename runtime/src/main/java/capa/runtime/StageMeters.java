package capa.runtime;

import static java.util.Objects.requireNonNull;

import capa.events.Event;
import capa.events.Report;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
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

  final AtomicInteger inFlight = new AtomicInteger();
  final Counter deadLetters;
  final Timer duration;
  private final Map<Report.Status, Counter> outcomes = new EnumMap<>(Report.Status.class);
  private final Timer endToEnd;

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
  }

  void written(Event result, IncomingRecord incoming) {
    Report.Status status = result instanceof Report report ? report.status() : Report.Status.OK;
    requireNonNull(outcomes.get(status)).increment();
    if (result instanceof Report) {
      incoming.age().ifPresent(endToEnd::record);
    }
  }
}
