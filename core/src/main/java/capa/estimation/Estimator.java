package capa.estimation;

import capa.current.Lighting;
import capa.physics.Parameters;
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
 * Maximum-likelihood estimation from one reception. It is given the receiver, where to look, and
 * perhaps the currents sent; never the truth. Each instance serves one search.
 */
public final class Estimator {

  /**
   * Tying a target's gains together should cost about one sample's noise each; this many is a
   * misfit.
   */
  private static final double MISFIT = 40;

  private final Models models;
  private final Reception reception;
  private final EstimationOptions options;
  private final Calibration calibration;
  private final EstimateWarnings warnings = new EstimateWarnings();

  /** A fit, and the model that it is of. */
  private record Result(Likelihood model, Fit fit, boolean lit, List<Optional<Point>> rivals) {}

  /** The lighting is absent if the currents are not known. */
  public Estimator(
      Reception reception,
      Parameters parameters,
      @Nullable Lighting lighting,
      EstimationOptions options,
      Calibration calibration) {
    this.reception = reception;
    this.options = options;
    this.calibration = calibration;
    models = Models.of(reception, parameters, lighting);
    if (lighting == null && parameters.isCoherent()) {
      warnings.add(
          "current-unknown",
          "band.coherence",
          "cannot be used without the currents that were sent, so each frequency has a gain of its own and the delay tells nothing; list the targets that the design aimed at, or give the design");
    }
  }

  public Estimation local(List<Neighbourhood> neighbourhoods) {
    Optional<Result> result =
        new LocalSearch(models, neighbourhoods)
            .run()
            .map(found -> exact(found, neighbourhoods::get));
    if (result.isEmpty()) {
      warnings.add(
          "no-estimate",
          "targets",
          "the echo does not determine this many targets near the given positions");
    }
    List<Integer> all =
        IntStream.range(0, result.map(found -> found.fit.count()).orElse(0)).boxed().toList();
    return conclude(Search.LOCAL, result, all, null);
  }

  /**
   * Searches with no use of any target's position but for its known coordinates. A rectangle's
   * nodes must be even cells.
   *
   * @param confined whether the search keeps inside the options' region
   */
  public Estimation blind(List<Point> given, boolean confined) {
    SearchRegion region = SearchRegion.of(models, options.region(), confined, given);
    Detector detector = Detector.of(models, region);
    detector.warn(warnings);
    Optional<Result> result =
        new BlindSearch(models, detector, options, region)
            .run()
            .map(found -> exact(found, n -> region));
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
    return conclude(Search.BLIND, result, inside, region);
  }

  /** The strongest first. */
  private List<Integer> inside(Fit fit, SearchRegion region) {
    List<Integer> inside = new ArrayList<>();
    for (int n = 0; n < fit.count(); n++) {
      Point position = fit.position(n);
      if (region.contains(position)) {
        inside.add(n);
      } else {
        warnings.add(
            "outside-region",
            "estimation.region",
            "leaves out a target found at (%.4g, %.4g, %.4g) m",
            position.x(),
            position.y(),
            position.z());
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
        new Result(models.searched(), free, models.searched().lighting() != null, found.rivals());
    if (searched.lit || models.exact().lighting() == null) {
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
      Search search,
      Optional<Result> result,
      List<Integer> reported,
      @Nullable SearchRegion region) {
    double energy = reception.energy();
    double left = result.map(found -> found.fit.energy()).orElse(energy);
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
    warnings.checkResidual(residual, search == Search.BLIND);
    List<Estimate> estimates =
        result.map(found -> estimates(found, reported, noise, residual)).orElse(List.of());
    result.ifPresent(
        found -> {
          warnings.checkTargets(found.fit, reported, estimates);
          warnings.checkRivals(reported.stream().map(found.rivals::get).toList());
        });
    if (region != null) {
      warnings.checkRegion(region, estimates);
    }
    List<Spectrum> spectra =
        result
            .map(
                found ->
                    Spectra.of(models.searched(), found.fit, reported, options.spectrumPoints()))
            .orElse(List.of());
    boolean currentKnown =
        result.map(Result::lit).orElse(models.exact().lighting() != null)
            && calibration.quantity() != Calibration.Quantity.AMPLITUDE;
    return new Estimation(
        search,
        estimates,
        currentKnown,
        residual.ratio(),
        spectra,
        map(),
        warnings.warnings(),
        calibration.noiseStated() ? null : Double.valueOf(noise * calibration.looks()),
        energy > 0 ? Math.max(0, 1 - left / energy) : 0);
  }

  private List<Estimate> estimates(
      Result result, List<Integer> reported, double noise, Residual residual) {
    Fit fit = result.fit;
    double[][] covariance =
        result
            .model
            .layout(fit.positions())
            .inCartesianAxes(fit.inverse(), noise / 2 * residual.widening());
    Calibration scale = result.lit ? calibration : calibration.withoutCurrents();
    boolean phased =
        reception.frequencyCount() == 1 || models.parameters().coherence() == Coherence.FULL;
    return reported.stream()
        .map(
            n ->
                scale.estimate(
                    fit.position(n),
                    fit.gain(n),
                    phased,
                    reported.size(),
                    Covariance.ofBlock(covariance, 3 * n),
                    10 * Math.log10(fit.echoEnergy(n) / noise)))
        .toList();
  }

  private @Nullable PlaneMap map() {
    Plane plane = options.map();
    if (plane == null) {
      return null;
    }
    Limits.requireAffordableMap(
        plane, (long) reception.nodes().count() * reception.frequencyCount(), "estimation.map");
    return PlaneMap.of(plane, Scan.shares(models.searched(), plane.points()));
  }
}
