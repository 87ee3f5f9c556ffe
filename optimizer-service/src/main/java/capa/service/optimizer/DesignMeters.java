package capa.service.optimizer;

import capa.design.Design;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;

/** The optimizer's own Prometheus metrics. */
final class DesignMeters {
  private final DistributionSummary iterations;
  private final DistributionSummary boundRatio;

  DesignMeters(MeterRegistry registry) {
    iterations =
        DistributionSummary.builder("capa.design.iterations")
            .description("Iterations that a design took")
            .serviceLevelObjectives(1, 3, 10, 30, 100, 300, 1000, 3000, 10_000)
            .register(registry);
    boundRatio =
        DistributionSummary.builder("capa.design.floor.ratio")
            .description("A design's trace over its certified lower bound")
            .serviceLevelObjectives(1.0001, 1.001, 1.01, 1.05, 1.1, 1.5, 2, 5, 10)
            .register(registry);
  }

  void record(Design design) {
    iterations.record(design.iterations());
    Double bound = design.lowerBound();
    if (bound != null && bound > 0) {
      boundRatio.record(design.trace() / bound);
    }
  }
}
