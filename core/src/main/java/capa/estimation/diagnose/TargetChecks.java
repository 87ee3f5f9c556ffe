package capa.estimation.diagnose;

import capa.estimation.detect.SearchRegion;
import capa.estimation.findings.Diagnosis;
import capa.estimation.findings.Finding;
import capa.matrix.Assignment;
import capa.model.Resolution;
import capa.scene.Point;
import capa.scene.Polar;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The findings about each reported target. */
public final class TargetChecks {
  /** Echoes whose squared correlation exceeds this lie within one beam. */
  private static final double ALIKE = 0.5;

  /** Less alike ones are still unresolved if they are under this many standard deviations apart. */
  private static final double SEPARATED = 5;

  /** Below this many dB, a noise peak can beat the target's own. */
  private static final double WEAK = 14;

  private TargetChecks() {}

  /** The findings about the target with an index among those reported. */
  public static List<Finding> of(
      List<Assessment> reported, int index, double strength, SearchRegion region) {
    Assessment one = reported.get(index);
    if (!one.hasRange() && !one.hasDirection()) {
      return List.of(Diagnosis.POSITION_UNKNOWN.about(index));
    }
    List<Finding> findings = new ArrayList<>();
    if (one.doubtful() && !region.confines()) {
      return findings;
    }
    Point offset = one.position().minus(one.fit().model().rx().centre());
    if (!one.hasRange()) {
      findings.add(
          Diagnosis.RANGE_UNKNOWN.about(
              index, Polar.of(offset).azimuth(), Polar.of(offset).elevation()));
    }
    if (!one.hasDirection()) {
      findings.add(
          Diagnosis.DIRECTION_UNKNOWN.about(
              index, offset.length(), Math.sqrt(one.covariance().varianceAlong(offset.unit()))));
    }
    if (strength < WEAK) {
      findings.add(Diagnosis.WEAK_ECHO.about(index, strength));
    }
    for (int earlier = 0; earlier < index; earlier++) {
      Assessment other = reported.get(earlier);
      double correlation =
          other.fit() == one.fit() && !other.doubtful()
              ? one.fit().correlation(one.inFit(), other.inFit())
              : 0;
      Point gap = one.position().minus(other.position());
      if (correlation > ALIKE
          || (correlation > ALIKE / 10
              && gap.length()
                  < SEPARATED
                      * Math.sqrt(
                          one.covariance().plus(other.covariance()).varianceAlong(gap.unit())))) {
        findings.add(
            Diagnosis.UNRESOLVED.about(index, gap.length(), earlier, Math.sqrt(correlation)));
      }
    }
    if (!one.extended()
        && (region.confines() || (one.hasRange() && one.hasDirection()))
        && region.isOnEdge(one.position(), one.covariance())) {
      findings.add(
          (region.confines() ? Diagnosis.RADIUS_EDGE : Diagnosis.REGION_EDGE).about(index));
    }
    return findings;
  }

  /**
   * Pairs of listed positions that lie within one beam, and that a blind search did not tell apart.
   */
  public static List<Finding> unresolved(
      List<Point> listed, List<Assessment> found, Resolution resolution) {
    List<Finding> findings = new ArrayList<>();
    int[] partners =
        Assignment.nearest(
            listed,
            found.stream().filter(one -> !one.doubtful()).map(Assessment::position).toList());
    for (int n = 0; n < listed.size(); n++) {
      Point lost = listed.get(n);
      int self = n;
      IntStream.range(0, listed.size())
          .filter(
              other ->
                  partners[self] < 0
                      && partners[other] >= 0
                      && resolution.between(lost, listed.get(other)) < Resolution.BEAM)
          .findFirst()
          .ifPresent(other -> findings.add(Diagnosis.UNRESOLVED_LISTED.about(self, other)));
    }
    return findings;
  }
}
