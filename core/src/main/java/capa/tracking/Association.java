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

/** Pairs tracks with estimates: gated, and the likeliest pairing over all of them together. */
final class Association {
  /**
   * χ² with three degrees of freedom passes this once in 10,000; with two, in a plane, once in
   * 38,000.
   */
  private static final double GATE = 21.1;

  /** Once in 100: a wide gate must not hand a lost track's id to every newcomer. */
  private static final double LOST_GATE = 11.3;

  /**
   * Manoeuvres to try, as sudden changes of velocity in units of the velocity's prior deviation.
   */
  private static final double[] JOLTS = {0, 0.125, 0.5, 2};

  /** −2 ln of a manoeuvre's prior odds, about 1 in 400. */
  private static final double JOLT_COST = 12;

  /** Lost tracks take only what active ones do not want. */
  private static final double LOST_COST = 1e3;

  private static final double UNPAIRED_COST = 1e6;

  /** The best of a search's noise peaks stays below this many dB. */
  private static final double MIN_STRENGTH = 15;

  private Association() {}

  /** An estimate within a track's gate, and the motion under which it is. */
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
                          squaredDeviations(estimate, other.position(), other.covariance())
                              > GATE)) {
                kept.add(estimate);
              }
            });
    return kept;
  }

  /** Whether an estimate is too near a track to begin another. */
  static boolean isShadowed(Estimate estimate, Track track) {
    return squaredDeviations(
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
    double[] jolts = track.isActive() ? JOLTS : new double[] {1};
    for (double jolt : jolts) {
      Motion prior = track.motion().jolted(track.unseen(), jolt * velocityStd);
      Gaussian innovation = Gaussian.of(prior.positionCovariance().plus(estimate.covariance()));
      double deviations = innovation.squaredDeviations(estimate.position().minus(prior.position()));
      if (deviations < (track.isActive() ? GATE : LOST_GATE)) {
        double odds = !track.isActive() ? LOST_COST : jolt > 0 ? JOLT_COST : 0;
        passed.add(new Pairing(index, prior, deviations + innovation.logDeterminant() + odds));
      }
    }
    return passed.stream().min(Comparator.comparingDouble(Pairing::cost));
  }

  private static double squaredDeviations(
      Estimate estimate, Point position, Covariance covariance) {
    return Gaussian.of(covariance.plus(estimate.covariance()))
        .squaredDeviations(estimate.position().minus(position));
  }
}
