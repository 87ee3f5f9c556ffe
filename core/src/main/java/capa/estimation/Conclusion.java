package capa.estimation;

import capa.envelope.Sighting;
import capa.scenario.EstimationOptions;
import capa.scenario.EstimationOptions.Search;
import capa.scenario.Limits;
import capa.scenario.RejectedException;
import capa.scene.Coherence;
import capa.scene.Covariance;
import capa.scene.Plane;
import capa.scene.PlaneMap;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns an {@link Explanation} into estimates with error bars, and says what is wrong with them.
 */
final class Conclusion {

  /**
   * Tying a target's gains together should cost about one sample's noise each; this many is a
   * misfit.
   */
  private static final double MISFIT = 40;

  /** An echo this many times its residual may owe that to errors of calibration: 10 dB. */
  private static final double CALIBRATION_LIMITED = 10;

  /** A path that is uncertain by over half a radian says nothing of a target's own phase. */
  private static final double PHASE_VARIANCE = 0.25;

  private final Explanation explanation;
  private final Models models;
  private final Reception reception;
  private final EstimationOptions options;
  private final Calibration calibration;
  private final EstimateWarnings warnings;

  /** A fit, and the model that it is of. */
  private record Result(Likelihood model, Fit fit, boolean lit, List<Optional<Point>> rivals) {}

  Conclusion(
      Explanation explanation,
      EstimationOptions options,
      Calibration calibration,
      EstimateWarnings warnings) {
    this.explanation = explanation;
    this.options = options;
    this.calibration = calibration;
    this.warnings = warnings;
    models = explanation.models();
    reception = models.reception();
  }

  /** The targets in their order. */
  Estimation local(IntFunction<Area> areas, Reception heard) {
    Optional<Result> result = explanation.found().map(found -> exact(found, areas));
    if (result.isEmpty()) {
      warnings.add(
          "no-estimate",
          "targets",
          "the echo does not determine this many targets near the given positions");
    }
    List<Integer> all =
        IntStream.range(0, result.map(found -> found.fit.count()).orElse(0)).boxed().toList();
    return conclude(result, all, null, heard);
  }

  /**
   * The targets in the region, strongest first.
   *
   * @param heard the echo before any envelope was taken out
   */
  Estimation blind(SearchRegion region, Reception heard) {
    Optional<Result> result = explanation.found().map(found -> exact(found, n -> region));
    List<Integer> inside = result.map(found -> inside(found.fit, region)).orElse(List.of());
    Integer count = options.count();
    if (count != null && inside.size() != count) {
      warnings.add(
          "count-not-met",
          "estimation.count",
          "asks for %d targets, but the echo supports %d",
          count,
          inside.size());
    }
    return conclude(result, inside, region, heard);
  }

  private List<Integer> inside(Fit fit, SearchRegion region) {
    List<Integer> inside = new ArrayList<>();
    for (int n = 0; n < fit.count(); n++) {
      if (region.contains(fit.position(n))) {
        inside.add(n);
      } else {
        warnings.outside(fit.position(n));
      }
    }
    inside.sort(Comparator.comparingDouble(n -> -fit.echoEnergy(n)));
    return inside;
  }

  /**
   * Refits with the currents, if the search left them out, which lets the transmit side help to
   * locate each target.
   */
  private Result exact(Lobes.Reseated found, IntFunction<Area> areas) {
    Fit free = found.fit();
    Result searched =
        new Result(models.searched(), free, models.searched().excitation() != null, found.rivals());
    if (searched.lit || models.exact().excitation() == null) {
      return searched;
    }
    String cause = "the echo does not fit the designed currents";
    try {
      double allowed =
          free.energy()
              + MISFIT
                  * free.count()
                  * reception.frequencyCount()
                  * reception.effectiveNoise(free.energy());
      // With one snapshot the positions stay as they are, and only the amplitudes turn into gains.
      int steps = reception.snapshots() == 1 ? 0 : Refiner.TO_CONVERGENCE;
      Optional<Fit> tied =
          models
              .exact()
              .at(free.placements(), free::amplitudes)
              .map(start -> new Refiner(models.exact()).refine(start, steps))
              .map(
                  fit ->
                      fit.energy() < allowed
                          ? fit
                          : new Lobes(models.sharpest()).reseat(fit, List.of(), areas).fit())
              .filter(fit -> fit.energy() < allowed);
      if (tied.isPresent()) {
        return new Result(models.exact(), tied.get(), true, found.rivals());
      }
    } catch (RejectedException tooNear) {
      cause = "an estimate lies too near the transmitter to integrate";
    }
    warnings.add(
        "current-mismatch",
        "design",
        "%s, so the targets are estimated from the receiver alone",
        cause);
    return searched;
  }

  private Estimation conclude(
      Optional<Result> result,
      List<Integer> reported,
      @Nullable SearchRegion region,
      Reception heard) {
    double left = result.map(found -> found.fit.energy()).orElseGet(reception::energy);
    // At one frequency, tying the snapshots frees too few samples to count.
    Likelihood counted =
        result
            .filter(found -> reception.frequencyCount() > 1)
            .map(Result::model)
            .orElse(models.searched());
    Residual stated = Residual.of(counted, left, result.map(found -> found.fit.count()).orElse(0));
    double noise =
        reception.noise() * (calibration.noiseStated() ? 1 : Math.max(1, stated.ratio()));
    Residual residual = calibration.noiseStated() ? stated : new Residual(1, stated.freedom());
    warnings.checkResidual(residual, region != null);
    List<Estimate> estimates =
        result
            .map(found -> estimates(found, reported, noise, residual, region != null))
            .orElse(List.of());
    result.ifPresent(
        found -> {
          warnings.checkTargets(found.fit, reported, estimates);
          warnings.checkRivals(reported.stream().map(found.rivals::get).toList());
        });
    if (region != null && !warnings.has(EstimateWarnings.NOT_A_POINT)) {
      warnings.checkRegion(region, estimates);
    }
    if (region != null
        && heard.energy() > 0
        && !(calibration.noiseStated() && estimates.isEmpty())) {
      warnings.checkAnythingFound(estimates);
    }
    Likelihood scanned = explanation.isOfPoints() ? models.searched().of(heard) : models.searched();
    List<Spectrum> spectra =
        result
            .map(found -> Spectra.of(scanned, found.fit, reported, options.spectrumPoints()))
            .orElse(List.of());
    boolean currentKnown =
        result.map(Result::lit).orElse(models.exact().excitation() != null)
            && calibration.meaning() != GainMeaning.AMPLITUDE;
    Double enveloped = explanation.explained();
    double energy = (enveloped == null ? reception : heard).energy();
    return new Estimation(
        region == null ? Search.LOCAL : Search.BLIND,
        estimates,
        currentKnown,
        residual.ratio(),
        spectra,
        map(models.searched().of(heard)),
        warnings.warnings(),
        calibration.noiseStated() ? null : Double.valueOf(noise * calibration.looks()),
        energy > 0
            ? Math.min(1, Math.max(0, enveloped == null ? 1 - left / energy : enveloped / energy))
            : 0);
  }

  private List<Estimate> estimates(
      Result result, List<Integer> reported, double noise, Residual residual, boolean blind) {
    Fit fit = result.fit;
    double variance = noise * residual.widening();
    double[][] covariance =
        result.model.layout(fit.positions()).inCartesianAxes(fit.inverse(), variance / 2);
    Calibration scale = result.lit ? calibration : calibration.withoutCurrents();
    boolean phased =
        reception.frequencyCount() == 1 || models.parameters().coherence() == Coherence.FULL;
    boolean explainedByNoise = calibration.noiseStated() && residual.isNoise();
    List<Estimate> estimates = new ArrayList<>();
    for (int n : reported) {
      Sighting sighting = explanation.isOfPoints() ? null : explanation.sightings().get(n);
      Covariance own = Covariance.ofBlock(covariance, 3 * n);
      own = sighting == null ? own : own.plus(sighting.modelError());

      Point turn =
          new Path(result.model, fit.position(n))
              .slope()
              .times(2 * Math.PI / reception.wavelength());
      estimates.add(
          scale.estimate(
              fit.position(n),
              fit.gain(n),
              phased && own.varianceAlong(turn) < PHASE_VARIANCE,
              reported.size(),
              own,
              10 * Math.log10(fit.echoEnergy(n) / noise),
              sighting == null
                  ? blind && !explainedByNoise && mayBeMiscalibration(fit, n)
                  : sighting.doubtful()));
    }
    return estimates;
  }

  /**
   * Fixed errors in each cell look like noise, but are alike in all of a target's gains, and so
   * give higher peaks: up to a single gain's threshold for each.
   */
  private boolean mayBeMiscalibration(Fit fit, int target) {
    double samples = reception.sampleCount();
    int gains = models.searched().gainCount();
    return gains > 1
        && reception.energy() > CALIBRATION_LIMITED * fit.energy()
        && fit.ownEnergy(target) * samples / fit.energy()
            < gains * FalseAlarms.threshold(level -> level * samples, 1, options.falseAlarmRate());
  }

  private @Nullable PlaneMap map(Likelihood model) {
    Plane plane = options.map();
    if (plane == null) {
      return null;
    }
    Limits.requireAffordableMap(
        plane,
        (long) model.reception().nodes().count() * reception.frequencyCount(),
        "estimation.map");
    return PlaneMap.of(plane, Scan.shares(model, plane.points()));
  }
}
