package capa.estimation;

import capa.current.Excitation;
import capa.model.Parameters;
import capa.parallel.Progress;
import capa.scenario.EstimationOptions;
import capa.scenario.EstimationOptions.Search;
import capa.scenario.Notice;
import capa.scene.Point;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Maximum-likelihood estimation from one reception. It is given the receiver, where to look, and
 * perhaps the currents sent; never the truth. If the echo shows that it was read wrongly, or that
 * its noise was overstated, it is read anew, with one warning.
 *
 * @param excitation absent if the currents are not known
 * @param notices what is known to be wrong with the echo
 */
public record Estimator(
    Reception reception,
    Parameters parameters,
    @Nullable Excitation excitation,
    EstimationOptions options,
    Calibration calibration,
    List<Notice> notices) {

  /** A local search that leaves this share of the echo may have been given its conjugate. */
  private static final double UNFOCUSED = 0.25;

  /** One way to search, which may find that the echo was misread. */
  private interface Attempt {
    Estimation run(Estimator estimator, Models models, EstimateWarnings warnings) throws Misreading;
  }

  /** Finds one target in each neighbourhood. */
  public Estimation local(List<Neighbourhood> neighbourhoods) {
    return run(
        (estimator, models, warnings) ->
            new Conclusion(
                    estimator.near(models, neighbourhoods),
                    options,
                    estimator.calibration,
                    warnings)
                .local(neighbourhoods::get, models.reception()));
  }

  /**
   * Searches an array's echo with no use of any target's position but for its known coordinates. A
   * rectangle's nodes must be even cells.
   */
  public Estimation blind(List<Point> given) {
    return run(
        (estimator, models, warnings) -> {
          SearchRegion region = SearchRegion.of(models, options.region(), false, given);
          Explanation explanation =
              new ModelChoice(models, Detector.of(models, region), options, region, warnings)
                  .pointsFirst();
          return new Conclusion(explanation, options, estimator.calibration, warnings)
              .blind(region, models.reception());
        });
  }

  /** Searches a recording, inside the options' region if they have one. */
  Estimation confined(Progress progress) {
    return run(
        (estimator, whole, warnings) -> {
          Models models = whole.of(Receptions.thinned(whole.reception()));
          SearchRegion region = SearchRegion.of(models, options.region(), true, List.of());
          Detector detector = new ProjectionDetector(models, region, progress);
          Explanation explanation =
              new ModelChoice(models, detector, options, region, warnings).envelopesFirst();
          progress.report("refining", 0);
          Estimation estimation =
              new Conclusion(explanation.refinedIn(whole), options, estimator.calibration, warnings)
                  .blind(region, models.reception());
          progress.report("refining", 1);
          return estimation;
        });
  }

  private Estimation run(Attempt attempt) {
    EstimateWarnings warnings = new EstimateWarnings(notices);
    if (excitation == null && parameters.isCoherent()) {
      warnings.add(
          "current-unknown",
          "band.coherence",
          "cannot be used without the currents that were sent, so each frequency has a gain of its own and the delay tells nothing; list the targets that the design aimed at, or give the design");
    }
    try {
      Estimation estimation =
          attempt.run(this, Models.of(reception, parameters, excitation), warnings);
      return calibration.noiseStated() && warnings.has(EstimateWarnings.NOISE_OVERSTATED)
          ? withOwnNoise(estimation, attempt)
          : estimation;
    } catch (Misreading misreading) {
      boolean conjugate = misreading.kind == Misreading.Kind.OPPOSITE_PHASE;
      return new Estimator(
              conjugate ? reception.conjugate() : reception,
              conjugate ? parameters : parameters.incoherent(),
              excitation,
              options,
              calibration,
              Stream.concat(notices.stream(), Stream.of(misreading.kind.notice)).toList())
          .run(attempt);
    }
  }

  /** The search with the noise estimated, if that finds targets that the stated noise hid. */
  private Estimation withOwnNoise(Estimation stated, Attempt attempt) {
    if (stated.search() == Search.LOCAL) {
      return stated;
    }
    List<Notice> overstated =
        stated.warnings().stream()
            .filter(one -> one.code().equals(EstimateWarnings.NOISE_OVERSTATED))
            .toList();
    Estimation own =
        new Estimator(
                reception.withUnknownNoise(),
                parameters,
                excitation,
                options,
                calibration.withUnknownNoise(),
                Stream.concat(notices.stream(), overstated.stream()).toList())
            .run(attempt);
    return sure(own) > sure(stated) ? own : stated;
  }

  private static long sure(Estimation estimation) {
    return estimation.targets().stream().filter(target -> !target.doubtful()).count();
  }

  private Explanation near(Models models, List<Neighbourhood> neighbourhoods) throws Misreading {
    Optional<Lobes.Reseated> found = new LocalSearch(models, neighbourhoods).run();
    Explanation points = Explanation.ofPoints(models, found);
    Fit fit = found.map(Lobes.Reseated::fit).orElse(null);
    if (fit == null
        || !Envelopes.suit(models)
        || Residual.of(models.searched(), fit.energy(), fit.count()).isNoise()) {
      return points;
    }
    if (!notices.contains(Misreading.Kind.OPPOSITE_PHASE.notice)
        && fit.energy() > UNFOCUSED * reception.energy()
        && new LocalSearch(models.of(reception.conjugate()), neighbourhoods)
            .run()
            .filter(mirrored -> mirrored.fit().energy() < UNFOCUSED * fit.energy())
            .isPresent()) {
      throw new Misreading(Misreading.Kind.OPPOSITE_PHASE);
    }
    return new Envelopes(models)
        .near(fit, options.falseAlarmRate(), neighbourhoods::get)
        .orElse(points);
  }
}
