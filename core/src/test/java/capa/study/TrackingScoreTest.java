package capa.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.scene.Axis;
import capa.scene.Point;
import capa.tracking.Motion;
import capa.tracking.Track;
import capa.tracking.TrackState;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class TrackingScoreTest {
  private static final Point TARGET = new Point(0, 0, 5);
  private static final Truth STILL =
      new Truth(
          List.of("A"),
          IntStream.range(0, 14)
              .mapToObj(step -> new Truth.Frame(step, Map.of("A", TARGET)))
              .toList(),
          Map.of());

  private record State(String id, Track.Status status, Motion motion, Double bound)
      implements TrackState {}

  @Test
  void countsErrorsSwapsAndLossesAfterTheFirstSteps() {
    TrackingScore score = new TrackingScore();
    score.add(STILL, 9, List.of(off("a", 0.4, Track.Status.CONFIRMED, 0.01)));
    assertThat(score.isEmpty()).isTrue();
    score.add(STILL, 10, List.of(off("a", 0.1, Track.Status.CONFIRMED, 0.01)));
    score.add(STILL, 11, List.of(off("a", 0, Track.Status.LOST, null)));
    score.add(STILL, 12, List.of(off("b", 0.6, Track.Status.CONFIRMED, 0.01)));
    score.add(STILL, 13, List.of(off("b", 0.3, Track.Status.CONFIRMED, 0.01)));
    assertThat(score.followed()).isEqualTo(0.5);
    assertThat(List.of(score.losses(), score.swaps())).containsExactly(1L, 1L);
    TrackingScore.Errors errors = score.errors().orElseThrow();
    assertThat(new double[] {errors.rms(), errors.worst(), errors.nees()})
        .containsExactly(new double[] {Math.sqrt(0.05), 0.3, 5}, within(1e-12));
    assertThat(new double[] {errors.velocityRms(), errors.velocityNees()})
        .containsExactly(new double[] {3, 2.25}, within(1e-12));
  }

  @Test
  void aCoarseLookFollowsFromFartherOff() {
    assertThat(
            TrackingScore.match(
                STILL.frames().get(0), List.of(off("a", 2, Track.Status.CONFIRMED, 1.0))))
        .containsOnlyKeys("A");
  }

  private static State off(String id, double metres, Track.Status status, Double bound) {
    double[][] covariance = CommonOps_DDRM.diag(0.01, 0.01, 0.01, 1, 4, 1).get2DData();
    return new State(
        id, status, new Motion(TARGET.with(Axis.X, metres), new Point(0, 3, 0), covariance), bound);
  }
}
