package capa.estimation;

import capa.matrix.Assignment;
import capa.scene.Aperture;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds one target in each neighbourhood, without settling on a side lobe. */
final class LocalSearch {
  /** A peak this near the strongest cannot be one of its side lobes, which are 13 dB down. */
  private static final double ABOVE_SIDE_LOBES = 0.15;

  /**
   * A target on a side lobe leaves most of its energy behind; this many √samples of it cannot hide
   * in the noise.
   */
  private static final double UNMISTAKABLE = 30;

  private static final int INTERIM_STEPS = 8;

  private final Reception recording;
  private final Aperture aperture;
  private final List<Neighbourhood> neighbourhoods;
  private final Refiner refiner;

  LocalSearch(Reception recording, Aperture aperture, List<Neighbourhood> neighbourhoods) {
    this.recording = recording;
    this.aperture = aperture;
    this.neighbourhoods = neighbourhoods;
    refiner = new Refiner(recording);
  }

  private record Peak(Neighbourhood home, Point position, double gain) {}

  /** The best fit, in the neighbourhoods' order; empty if the echo supports none. */
  Optional<Fit> run() {
    List<Point> centres = neighbourhoods.stream().map(Neighbourhood::centre).toList();
    Optional<Fit> direct = refiner.refine(centres, INTERIM_STEPS);
    if (direct.isPresent() && isUnmistakable(direct.get())) {
      return direct.flatMap(fit -> ordered(refiner.refine(fit, Refiner.TO_CONVERGENCE), centres));
    }
    Optional<Fit> scanned = strongestFirst();
    if (scanned.isPresent() && isUnmistakable(scanned.get())) {
      return ordered(scanned.get(), centres);
    }
    return Stream.concat(
            scanned.stream(),
            direct.stream().map(fit -> refiner.refine(fit, Refiner.TO_CONVERGENCE)))
        .min(Comparator.comparingDouble(Fit::energy))
        .flatMap(fit -> ordered(fit, centres));
  }

  private boolean isUnmistakable(Fit fit) {
    double least = UNMISTAKABLE * Math.sqrt(recording.sampleCount()) * recording.noise();
    return Residual.of(recording, fit.energy(), fit.count()).isNoise()
        && IntStream.range(0, fit.count()).allMatch(n -> fit.ownEnergy(n) > least);
  }

  /** Places the clearest peaks, fits and removes them, and looks again for the rest. */
  private Optional<Fit> strongestFirst() {
    List<Neighbourhood> open = new ArrayList<>(neighbourhoods);
    List<Point> placed = List.of();
    Reception residual = recording;
    while (true) {
      Reception left = residual;
      List<Peak> peaks =
          open.stream()
              .map(home -> peak(left, home))
              .sorted(Comparator.comparingDouble(peak -> -peak.gain))
              .toList();
      List<Point> fresh = new ArrayList<>();
      for (Peak peak : peaks) {
        Resolution resolution = resolution(peak.position);
        if (peak.gain >= ABOVE_SIDE_LOBES * peaks.get(0).gain
            && fresh.stream()
                .allMatch(
                    other ->
                        resolution.lengthOf(other.minus(peak.position)) > 2 * Resolution.BEAM)) {
          fresh.add(peak.position);
          open.remove(peak.home);
        }
      }
      Optional<Fit> fit =
          refiner.refine(
              Stream.concat(placed.stream(), fresh.stream()).toList(),
              open.isEmpty() ? Refiner.TO_CONVERGENCE : INTERIM_STEPS);
      if (fit.isEmpty() || open.isEmpty()) {
        return fit;
      }
      placed = fit.get().positions();
      residual = fit.get().residual(recording);
    }
  }

  private Peak peak(Reception residual, Neighbourhood home) {
    List<Point> candidates = home.candidates(resolution(home.centre()));
    double[] gains = Scan.gains(residual, candidates);
    int best = 0;
    for (int i = 1; i < gains.length; i++) {
      best = gains[i] > gains[best] ? i : best;
    }
    return new Peak(home, candidates.get(best), gains[best]);
  }

  private Resolution resolution(Point point) {
    return Resolution.at(aperture, recording.wavenumber(), point);
  }

  private Optional<Fit> ordered(Fit fit, List<Point> centres) {
    List<Point> positions =
        Arrays.stream(Assignment.nearest(centres, fit.positions()))
            .mapToObj(fit.positions()::get)
            .toList();
    return positions.equals(fit.positions())
        ? Optional.of(fit)
        : new Likelihood(recording, null).at(positions);
  }
}
