package capa.estimation;

import capa.bound.Bounds;
import capa.matrix.ComplexMatrix;
import capa.scenario.EstimationOptions;
import capa.scenario.EstimationOptions.Search;
import capa.scenario.Limits;
import capa.scenario.RejectedException;
import capa.scene.Aperture;
import capa.scene.Covariance;
import capa.scene.Plane;
import capa.scene.PlaneMap;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Maximum-likelihood estimation from one recording. It is given the receiver, where to look, and
 * perhaps the currents sent; never the truth.
 */
public final class Estimator {
  /**
   * Tying a target's snapshots to one reflection should cost about one sample's noise each; this
   * many is a misfit.
   */
  private static final double MISFIT = 40;

  private final Reception recording;
  private final Aperture aperture;
  private final EstimationOptions options;
  private final Doubts doubts = new Doubts();
  private final @Nullable Transmitter transmitter;

  /** c0 α for each target, once the currents have been found to fit. */
  private @Nullable ComplexMatrix gains;

  /** Each instance serves one search. */
  public Estimator(
      Reception recording,
      Aperture aperture,
      EstimationOptions options,
      @Nullable Transmitter transmitter) {
    this.recording = recording;
    this.aperture = aperture;
    this.options = options;
    this.transmitter = transmitter;
  }

  public Estimation local(List<Neighbourhood> neighbourhoods) {
    Optional<Fit> fit =
        new LocalSearch(recording, aperture, neighbourhoods).run().map(this::withKnownCurrents);
    if (fit.isEmpty()) {
      doubts.add(
          "no-estimate",
          "targets",
          "the echo does not determine this many targets near the given positions");
    }
    List<Integer> all = IntStream.range(0, fit.map(Fit::count).orElse(0)).boxed().toList();
    return conclude(Search.LOCAL, fit, all, null);
  }

  /** The recording's grid must be uniform. */
  public Estimation blind() {
    SearchRegion region = new SearchRegion(options.region(), recording);
    doubts.checkGrid(region);
    Optional<Fit> found =
        new BlindSearch(recording, options, region).run().map(this::withKnownCurrents);
    List<Integer> inside = new ArrayList<>();
    found.ifPresent(
        fit -> {
          for (int n = 0; n < fit.count(); n++) {
            Point position = fit.positions().get(n);
            if (region.contains(position)) {
              inside.add(n);
            } else {
              doubts.add(
                  "outside-region",
                  "estimation.region",
                  "leaves out a target found at (%.4g, %.4g, %.4g) m",
                  position.x(),
                  position.y(),
                  position.z());
            }
          }
          inside.sort(Comparator.comparingDouble(n -> -fit.echoEnergy(n)));
        });
    Integer count = options.count();
    if (count != null && inside.size() != count) {
      doubts.add(
          "count-not-met",
          "estimation.count",
          "asks for %d targets, but the echo supports %d",
          count,
          inside.size());
    }
    return conclude(Search.BLIND, found, inside, region);
  }

  /** Refits with one reflection a target, which lets the transmit side help to locate it. */
  private Fit withKnownCurrents(Fit free) {
    if (transmitter == null) {
      return free;
    }
    try {
      Likelihood tied = new Likelihood(recording, transmitter);
      if (recording.snapshots() == 1) {
        // One snapshot leaves the positions as they are, and only turns amplitudes into
        // reflections.
        gains = Transmitter.gains(transmitter.illuminate(free.positions()), free.amplitudes());
        return free;
      }
      double allowed =
          free.energy() + MISFIT * free.count() * recording.effectiveNoise(free.energy());
      Optional<Fit> fit =
          tied.at(free.positions(), free.amplitudes())
              .map(start -> new Refiner(tied).refine(start, Refiner.TO_CONVERGENCE))
              .filter(end -> end.energy() < allowed);
      if (fit.isPresent()) {
        gains = fit.get().unknowns();
        return fit.get();
      }
      doubts.add(
          "current-mismatch",
          "design",
          "the echo does not fit the designed currents, so the targets are estimated from the receiver alone");
    } catch (RejectedException tooNear) {
      doubts.add(
          "current-mismatch",
          "design",
          "an estimate lies too near the transmitter to integrate, so the targets are estimated from the receiver alone");
    }
    return free;
  }

  private Estimation conclude(
      Search search, Optional<Fit> found, List<Integer> reported, @Nullable SearchRegion region) {
    Residual residual =
        Residual.of(
            recording,
            found.map(Fit::energy).orElseGet(recording.samples()::normSquared),
            found.map(Fit::count).orElse(0));
    doubts.checkResidual(residual, search == Search.BLIND);
    List<Estimate> estimates =
        found.map(fit -> estimates(fit, reported, residual)).orElse(List.of());
    found.ifPresent(fit -> doubts.checkTargets(fit, reported, estimates));
    if (region != null) {
      doubts.checkRegion(region, estimates);
    }
    List<Spectrum> spectra =
        found
            .map(fit -> Spectra.of(recording, aperture, fit, reported, options.spectrumPoints()))
            .orElse(List.of());
    boolean currentKnown = found.isPresent() ? gains != null : transmitter != null;
    return new Estimation(
        search, estimates, currentKnown, residual.ratio(), spectra, map(), doubts.warnings());
  }

  private List<Estimate> estimates(Fit fit, List<Integer> reported, Residual residual) {
    double[][] covariance =
        Bounds.inCartesianAxes(
            recording.grid().centre(),
            fit.positions(),
            fit.inverse(),
            recording.noise() / 2 * residual.widening());
    ComplexMatrix reflections =
        gains == null || transmitter == null
            ? fit.amplitudes()
            : gains.times(1 / transmitter.scene().channelGain());
    return reported.stream()
        .map(
            n ->
                new Estimate(
                    fit.positions().get(n),
                    reflections.get(0, n),
                    Covariance.ofBlock(covariance, 3 * n),
                    10 * Math.log10(fit.echoEnergy(n) / recording.noise()),
                    null))
        .toList();
  }

  private @Nullable PlaneMap map() {
    Plane plane = options.map();
    if (plane == null) {
      return null;
    }
    Limits.requireAffordableMap(plane, recording.grid().count(), "estimation.map");
    return PlaneMap.of(plane, Scan.shares(recording, plane.points()));
  }
}
