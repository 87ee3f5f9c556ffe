package capa.tracking;

import capa.estimation.Estimate;
import capa.matrix.Assignment;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Data association by the global nearest neighbour method. Each track gates the estimates, and the
 * Hungarian method then finds the most likely assignment over all tracks together (Blackman and
 * Popoli, Design and Analysis of Modern Tracking Systems, 1999, chapter 6).
 */
final class Association {
  /**
   * The gate on the squared Mahalanobis distance. A χ² variable with three degrees of freedom
   * exceeds it once in 10,000, and one with two, as in a plane, once in 38,000.
   */
  private static final double GATE = 21.1;

  /**
   * A lost track's gate is exceeded once in 100. It is tighter, so that a wide prediction does not
   * give its id to every new target.
   */
  private static final double LOST_GATE = 11.3;

  /**
   * The manoeuvre hypotheses. Each is a sudden change of velocity, in units of the velocity's prior
   * standard deviation.
   */
  private static final double[] MANOEUVRES = {0, 0.125, 0.5, 2};

  /** The cost of a manoeuvre hypothesis, which is −2 ln of its prior odds of about 1 in 400. */
  private static final double MANOEUVRE_COST = 12;

  /** This cost lets a lost track take only an estimate that no active track wants. */
  private static final double LOST_COST = 1e3;

  private static final double UNPAIRED_COST = 1e6;

  /** The highest noise peak of a search stays below this many dB. */
  private static final double MIN_STRENGTH = 15;

  private Association() {}

  /** An estimate that lies within a track's gate, and the prediction under which it does. */
  record Pairing(int estimate, Motion prior, double cost) {}

  /**
   * Leaves out noise peaks, doubtful targets, and the second half of an echo that was fitted as two
   * targets.
   */
  static List<Estimate> credible(List<Estimate> estimates) {
    List<Estimate> kept = new ArrayList<>();
    estimates.stream()
        .filter(estimate -> !estimate.doubtful() && estimate.strength() >= MIN_STRENGTH)
        .filter(
            estimate ->
                estimate.covariance().trace() > 0 && Double.isFinite(estimate.covariance().trace()))
        .sorted(Comparator.comparingDouble(estimate -> estimate.covariance().trace()))
        .forEachOrdered(
            estimate -> {
              if (kept.stream()
                  .allMatch(
                      other ->
                          squaredMahalanobis(estimate, other.position(), other.covariance())
                              > GATE)) {
                kept.add(estimate);
              }
            });
    return kept;
  }

  /** Whether an estimate is too near an existing track to start a new one. */
  static boolean isNearTrack(Estimate estimate, Track track) {
    return squaredMahalanobis(
            estimate, track.motion().position(), track.motion().positionCovariance())
        < 4 * GATE;
  }

  /** Each track's pairing, if it has one. */
  static List<Optional<Pairing>> pair(
      List<Track> tracks, List<Estimate> estimates, double velocityStd) {
    List<List<Optional<Pairing>>> options =
        tracks.stream()
            .map(
                track ->
                    IntStream.range(0, estimates.size())
                        .mapToObj(n -> gate(track, n, estimates.get(n), velocityStd))
                        .toList())
            .toList();
    int[] chosen =
        Assignment.minimumCost(
            options.stream()
                .map(
                    row ->
                        row.stream()
                            .mapToDouble(option -> option.map(Pairing::cost).orElse(UNPAIRED_COST))
                            .toArray())
                .toArray(double[][]::new));
    return IntStream.range(0, chosen.length)
        .mapToObj(n -> chosen[n] < 0 ? Optional.<Pairing>empty() : options.get(n).get(chosen[n]))
        .toList();
  }

  private static Optional<Pairing> gate(
      Track track, int index, Estimate estimate, double velocityStd) {
    List<Pairing> passed = new ArrayList<>();
    double[] manoeuvres = track.isActive() ? MANOEUVRES : new double[] {1};
    for (double manoeuvre : manoeuvres) {
      Motion prior = track.motion().withManoeuvre(track.unseen(), manoeuvre * velocityStd);
      Gaussian innovation = Gaussian.of(prior.positionCovariance().plus(estimate.covariance()));
      double squaredDistance =
          innovation.squaredMahalanobis(estimate.position().minus(prior.position()));
      if (squaredDistance < (track.isActive() ? GATE : LOST_GATE)) {
        double odds = !track.isActive() ? LOST_COST : manoeuvre > 0 ? MANOEUVRE_COST : 0;
        passed.add(new Pairing(index, prior, squaredDistance + innovation.logDeterminant() + odds));
      }
    }
    return passed.stream().min(Comparator.comparingDouble(Pairing::cost));
  }

  private static double squaredMahalanobis(
      Estimate estimate, Point position, Covariance covariance) {
    return Gaussian.of(covariance.plus(estimate.covariance()))
        .squaredMahalanobis(estimate.position().minus(position));
  }
}
