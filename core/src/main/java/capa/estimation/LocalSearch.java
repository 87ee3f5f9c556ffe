package capa.estimation;

import capa.matrix.Assignment;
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

  private final Models models;
  private final Reception reception;
  private final List<Neighbourhood> neighbourhoods;
  private final Refiner refiner;
  private final Resolution resolution;

  LocalSearch(Models models, List<Neighbourhood> neighbourhoods) {
    this.models = models;
    this.neighbourhoods = neighbourhoods;
    reception = models.reception();
    refiner = new Refiner(models.searched());
    resolution = Resolution.of(models.rough());
  }

  private record Peak(Neighbourhood home, Point position, double gain) {}

  /** The best fit, in the neighbourhoods' order; empty if the echo supports none. */
  Optional<Lobes.Reseated> run() {
    return best()
        .map(
            fit ->
                models.ripples()
                    ? new Lobes(models).reseat(fit, List.of(), neighbourhoods::get)
                    : Lobes.Reseated.unrivalled(fit));
  }

  private Optional<Fit> best() {
    List<Point> centres = neighbourhoods.stream().map(Neighbourhood::centre).toList();
    Optional<Fit> direct = refiner.refine(Placement.at(centres), INTERIM_STEPS);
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
    double least = UNMISTAKABLE * Math.sqrt(reception.sampleCount()) * reception.noise();
    return Residual.of(models.searched(), fit.energy(), fit.count()).isNoise()
        && IntStream.range(0, fit.count()).allMatch(n -> fit.ownEnergy(n) > least);
  }

  /** Places the clearest peaks, fits and removes them, and looks again for the rest. */
  private Optional<Fit> strongestFirst() {
    List<Neighbourhood> open = new ArrayList<>(neighbourhoods);
    List<Placement> placed = List.of();
    Reception residual = reception;
    while (true) {
      Reception left = residual;
      List<Peak> peaks =
          open.stream()
              .map(home -> peak(left, home))
              .sorted(Comparator.comparingDouble(peak -> -peak.gain))
              .toList();
      List<Point> taken = new ArrayList<>();
      List<Placement> fresh = new ArrayList<>();
      for (Peak peak : peaks) {
        if (peak.gain >= ABOVE_SIDE_LOBES * peaks.get(0).gain
            && taken.stream()
                .allMatch(
                    other ->
                        resolution.lengthOf(peak.position, other.minus(peak.position))
                            > 2 * Resolution.BEAM)) {
          taken.add(peak.position);
          fresh.add(placed(left, peak));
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
      placed = fit.get().placements();
      residual = fit.get().residual(reception);
    }
  }

  private Placement placed(Reception residual, Peak peak) {
    Optional<Lobes.Choice> choice =
        models.ripples()
            ? new Lobes(models).choose(residual, List.of(peak.position), List.of(), peak.home)
            : Optional.empty();
    return choice.map(Lobes.Choice::placement).orElse(new Placement(peak.position, 0));
  }

  private Peak peak(Reception residual, Neighbourhood home) {
    List<Point> candidates = home.candidates(resolution, reception.rx());
    double[] gains = Scan.gains(models.rough().of(residual), candidates);
    int best = 0;
    for (int i = 1; i < gains.length; i++) {
      best = gains[i] > gains[best] ? i : best;
    }
    return new Peak(home, candidates.get(best), gains[best]);
  }

  private Optional<Fit> ordered(Fit fit, List<Point> centres) {
    List<Point> positions = fit.positions();
    int[] order = Assignment.nearest(centres, positions);
    List<Placement> placements = Arrays.stream(order).mapToObj(fit.placements()::get).toList();
    return placements.equals(fit.placements())
        ? Optional.of(fit)
        : models.searched().at(placements);
  }
}
