package capa.estimation.diagnose;

import capa.estimation.detect.LobeSearch;
import capa.estimation.fit.CalibratedFit;
import capa.estimation.fit.LevenbergMarquardt;
import capa.estimation.select.EnvelopeOrder;
import capa.estimation.select.Selection;
import capa.estimation.select.TargetSet;
import capa.model.ArrayErrors;
import capa.model.Beamformer;
import capa.model.Hardware;
import capa.model.Measurements;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.scene.Coherence;
import capa.scene.ElementErrors;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
  private final double directEnergy;
  private final List<Scatterer> real = new ArrayList<>();
  private final List<Scatterer> ghosts = new ArrayList<>();

  private CalibrationTest(Selection selection, Measurements searched) {
    set = selection.set();
    // A direct path that is weaker than a target may be one more ghost, so the errors get to
    // explain it too.
    directEnergy =
        selection.directEnergy() < set.get(set.strongestFirst().get(0)).energy()
            ? selection.directEnergy()
            : 0;
    model = directEnergy > 0 ? set.model().of(searched) : set.model();
    // Ghosts that cancel each other can have huge energies, so the matched filter ranks the
    // targets.
    Map<Point, Double> powers = new HashMap<>();
    set.targets()
        .forEach(
            target ->
                powers.put(
                    target.position(),
                    Beamformer.exactPower(model.compensatedFor(target), List.of(target.position()))[
                        0]));
    for (Scatterer target :
        set.targets().stream()
            .sorted(Comparator.comparingDouble(one -> -powers.getOrDefault(one.position(), 0.0)))
            .toList()) {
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
  public static Optional<Hardware> of(Selection selection, Measurements searched) {
    TargetSet set = selection.set();
    if (set.size() <= MIN_GHOSTS || set.model().parameters().coherence() != Coherence.FULL) {
      return Optional.empty();
    }
    CalibrationTest test = new CalibrationTest(selection, searched);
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
    // A further target pays for the precision of its unknowns, and for the choice of one among the
    // beams.
    double least =
        set.residual().energy() / noise
            + model.data().sampleCount() * Math.log(noise)
            + EnvelopeOrder.penalty(set.targets(), true)
            - LobeSearch.POSSIBLE
            + model.data().frequencyCount()
                * Math.log1p(directEnergy / model.data().frequencyCount() / noise)
            + ghosts.stream()
                .mapToDouble(
                    ghost ->
                        (1 + model.parameters().derivatives() / 2.0)
                                * Math.log1p(ghost.energy() / noise)
                            + Math.log(model.data().channels().count()))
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
   * among two elements fewer. The prior counts as one more, since a few elements tell a size
   * poorly.
   */
  private static ElementErrors sizesOf(ArrayErrors errors) {
    IntToDoubleFunction rms =
        kind ->
            Math.sqrt(
                IntStream.range(0, errors.elements())
                        .mapToDouble(
                            element -> Math.pow(errors.values()[errors.indexOf(element, kind)], 2))
                        .reduce(1, Double::sum)
                    / (errors.elements() - 1));
    return errors.sizes().isNone()
        ? ElementErrors.NONE
        : new ElementErrors(
            errors.sizes().gain() * rms.applyAsDouble(ArrayErrors.GAIN),
            errors.sizes().phase() * rms.applyAsDouble(ArrayErrors.PHASE),
            0);
  }
}
