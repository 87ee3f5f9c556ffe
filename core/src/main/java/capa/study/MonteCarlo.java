package capa.study;

import capa.Capa;
import capa.Outcome;
import capa.bound.Bound;
import capa.bound.ErrorBudget;
import capa.design.Design;
import capa.estimation.Estimate;
import capa.quadrature.Plan;
import capa.scenario.EstimationOptions;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Estimates a scenario's targets from many noisy echoes. One design serves all noise levels,
 * because the best current does not depend on the noise.
 */
public final class MonteCarlo {
  /** The default levels begin with the weakest echo at least this many dB above the noise. */
  private static final double MIN_START_DECIBELS = 120;

  /**
   * The estimator's threshold lies below this SNR in dB, so the levels are closer together there.
   */
  private static final double FINE_BELOW_DECIBELS = 45;

  private final Scenario scenario;
  private final Plan plan;
  private final Design design;
  private final AtomicLong done = new AtomicLong();

  /** Designs the current, or throws a {@link RejectedException}. */
  public MonteCarlo(Scenario given) {
    if (given.estimation().search() == EstimationOptions.Search.NONE) {
      throw new RejectedException(
          new Notice(
              "conflict", "estimation.search", "must be local or blind to measure an error"));
    }
    scenario =
        given
            .withEstimation(given.estimation().withSpectrumPoints(0).withMap(null))
            .withDesign(given.design().withBeamPattern(null));
    plan = Capa.plan(scenario);
    design = Capa.design(scenario, Capa.integrate(scenario, plan));
  }

  public List<Notice> warnings() {
    return Stream.concat(plan.warnings().stream(), design.warnings().stream()).toList();
  }

  public long trialsDone() {
    return done.get();
  }

  /**
   * The default noise levels. They run from the scenario's noise, or less, up to where the weakest
   * echo sinks into the noise.
   */
  public double[] defaultNoises() {
    double quiet = scenario.scene().noise() * 1e-6;
    double strength =
        estimates(evaluate(quiet, scenario.seed())).stream()
                .mapToDouble(Estimate::strength)
                .min()
                .orElseThrow(
                    () ->
                        new RejectedException(
                            new Notice(
                                "out-of-range",
                                "noise",
                                "hides every target; give the levels with --noise")))
            - 60;
    DoubleStream.Builder noises = DoubleStream.builder();
    double added = Math.min(0, 20 * Math.floor((strength - MIN_START_DECIBELS) / 20));
    for (; strength - added > 0; added += strength - added > FINE_BELOW_DECIBELS ? 20 : 5) {
      noises.add(
          BigDecimal.valueOf(scenario.scene().noise() * Math.pow(10, added / 10))
              .round(new MathContext(6))
              .doubleValue());
    }
    return noises.build().toArray();
  }

  /** Every trial of every level has its own seed, and so its own noise and element errors. */
  public NoiseLevel level(int index, double noise, int trials) {
    long[] seeds =
        new SplittableRandom(scenario.seed() * 1_000_003 + index).longs(trials).toArray();
    return NoiseLevel.of(
        noise,
        Arrays.stream(seeds)
            .parallel()
            .mapToObj(
                seed -> {
                  Outcome outcome = evaluate(noise, seed);
                  done.incrementAndGet();
                  return Trial.of(
                      scenario.scene(), attainable(outcome.bound()), estimates(outcome));
                })
            .toList());
  }

  /** An estimator that ignores the elements' errors cannot reach the hybrid bound. */
  private Bound attainable(Bound bound) {
    ErrorBudget budget = bound.budget();
    return budget == null || scenario.estimation().selfCalibrate() ? bound : budget.uncorrected();
  }

  private Outcome evaluate(double noise, long seed) {
    return Capa.evaluate(
        scenario.withScene(scenario.scene().withNoise(noise)).withSeed(seed), plan, design);
  }

  private static List<Estimate> estimates(Outcome outcome) {
    return Objects.requireNonNull(outcome.estimation()).targets();
  }
}
