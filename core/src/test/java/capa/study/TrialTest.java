package capa.study;

import static org.assertj.core.api.Assertions.assertThat;

import capa.bound.Bound;
import capa.estimation.Estimate;
import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class TrialTest {
  private static final Point NEAR = new Point(1, 1, 1);
  private static final List<Point> TRUTH = List.of(NEAR, NEAR.times(9));

  @Test
  void estimatesArePairedInAnyOrderAndAFarOneIsAnOutlier() {
    Bound bound = diagonal(1, 1, 1, 1, 1, 1);
    assertThat(Trial.of(TRUTH, bound, at(new Point(9, 9, 11), NEAR)))
        .isEqualTo(new Trial(4, false, 6));
    assertThat(Trial.of(TRUTH, bound, at(new Point(9, 9, 15), NEAR)))
        .isEqualTo(new Trial(36, true, 6));
  }

  @Test
  void aMissedTargetIsAnOutlierWithNoError() {
    assertThat(Trial.of(TRUTH, diagonal(1, 1, 1, 1, 1, 1), at(NEAR)))
        .isEqualTo(new Trial(Double.NaN, true, 6));
  }

  @Test
  void roundingOnAKnownAxisIsNoOutlier() {
    assertThat(
            Trial.of(List.of(NEAR), diagonal(1, 0, 1), at(new Point(1, Math.nextUp(1.0), 1)))
                .outlier())
        .isFalse();
  }

  private static Bound diagonal(double... variances) {
    return new Bound(CommonOps_DDRM.diag(variances).get2DData());
  }

  private static List<Estimate> at(Point... points) {
    return Stream.of(points)
        .map(
            point ->
                new Estimate(point, new Complex(1, 0), Covariance.ofDeviations(1, 1, 1), 0, null))
        .toList();
  }
}
