package capa.estimation.diagnose;

import capa.estimation.detect.LobeSearch;
import capa.estimation.fit.CalibratedFit;
import capa.estimation.fit.LevenbergMarquardt;
import capa.estimation.select.EnvelopeOrder;
import capa.estimation.select.TargetSet;
import capa.model.ArrayErrors;
import capa.model.Hardware;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.scene.Coherence;
import capa.scene.ElementErrors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tests whether unknown gains of the antennas explain an echo better than many targets at one range
 * do. A gain that is the same at all frequencies cannot change a delay, so its ghosts all lie at
 * the range of the target that causes them. The two explanations are compared by their marginal
 * likelihoods, in Laplace's approximation.
 */
public final class CalibrationTest {
  /** The errors of a board that has never been calibrated, which are the prior of the test. */
  private static final ElementErrors UNCALIBRATED = new ElementErrors(2, 30, 0);

  /** One companion at a target's range is too little to call for errors in every antenna. */
  private static final int MIN_GHOSTS = 2;

  /**
   * With more antennas the ghosts are so faint and so many that they show as clutter, and the test
   * is slow.
   */
  private static final int MAX_ANTENNAS = 256;

  private final TargetSet set;
  private final SignalModel model;
  private final List<Scatterer> real = new ArrayList<>();
  private final List<Scatterer> ghosts = new ArrayList<>();

  private CalibrationTest(TargetSet set) {
    this.set = set;
    model = set.model();
    for (Scatterer target : set.get(set.strongestFirst())) {
      boolean accompanies =
          real.stream()
              .anyMatch(
                  other ->
                      set.resolution().inDelay(other.position(), target.position()) < 1
                          && set.resolution().inDoppler(other, target) < 1);
      (accompanies ? ghosts : real).add(target);
    }
  }

  /** Elements with errors of the sizes that the echo shows, if those are the better explanation. */
  public static Optional<Hardware> of(TargetSet set) {
    if (set.size() <= MIN_GHOSTS || set.model().parameters().coherence() != Coherence.FULL) {
      return Optional.empty();
    }
    CalibrationTest test = new CalibrationTest(set);
    return test.ghosts.size() < MIN_GHOSTS ? Optional.empty() : test.best();
  }

  private Optional<Hardware> best() {
    Hardware all = Hardware.nominal(model, UNCALIBRATED, UNCALIBRATED);
    if (all.tx().elements() + all.rx().elements() > MAX_ANTENNAS) {
      return Optional.empty();
    }
    List<Hardware> suspects =
        Stream.of(
                Hardware.nominal(model, ElementErrors.NONE, UNCALIBRATED),
                Hardware.nominal(model, UNCALIBRATED, ElementErrors.NONE),
                all)
            .filter(one -> !one.isPerfect() && one.tx().elements() != 1 && one.rx().elements() != 1)
            .toList();
    double noise = set.residual().variance();
    SignalModel known = model.of(model.data().withNoise(noise));
    List<Scatterer> start =
        LevenbergMarquardt.ROUGH
            .refine(model, real.stream().map(target -> target.withEnvelope(null)).toList())
            .targets();
    double least =
        set.residual().energy() / noise
            + model.data().sampleCount() * Math.log(noise)
            + EnvelopeOrder.penalty(set.targets(), true)
            - LobeSearch.POSSIBLE
            + ghosts.stream()
                .mapToDouble(
                    ghost ->
                        (1 + model.parameters().derivatives() / 2.0)
                            * Math.log1p(ghost.energy() / noise))
                .sum();
    Hardware best = null;
    for (Hardware suspect : suspects) {
      CalibratedFit fit = CalibratedFit.at(known, suspect, start).refined(LevenbergMarquardt.EXACT);
      double cost =
          fit.cost()
              + fit.logInformation()
              - CalibratedFit.at(
                      fit.model(),
                      Hardware.nominal(model, ElementErrors.NONE, ElementErrors.NONE),
                      fit.targets())
                  .logInformation();
      if (cost < least) {
        least = cost;
        best = Hardware.nominal(model, sizesOf(fit.hardware().tx()), sizesOf(fit.hardware().rx()));
      }
    }
    return Optional.ofNullable(best);
  }

  /**
   * A common gain and a slope of phase cannot be seen, so the errors that were seen are shared
   * among fewer elements.
   */
  private static ElementErrors sizesOf(ArrayErrors errors) {
    IntToDoubleFunction rms =
        kind ->
            Math.sqrt(
                IntStream.range(0, errors.elements())
                        .mapToDouble(
                            element -> Math.pow(errors.values()[errors.indexOf(element, kind)], 2))
                        .sum()
                    / Math.max(1, errors.elements() - 2));
    return errors.sizes().isNone()
        ? ElementErrors.NONE
        : new ElementErrors(
            errors.sizes().gain() * rms.applyAsDouble(ArrayErrors.GAIN),
            errors.sizes().phase() * rms.applyAsDouble(ArrayErrors.PHASE),
            0);
  }
}
