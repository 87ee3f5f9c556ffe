package capa.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.estimation.Estimate;
import capa.estimation.Estimation;
import capa.scenario.EstimationOptions;
import capa.scenario.Limits;
import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TracksTest {
  private static final Covariance MILLIMETRE = Covariance.ofDeviations(1e-3, 1e-3, 1e-3);
  private static final Complex ONE = new Complex(1, 0);
  private static final Tracker TRACKER = Tracker.of(Loops.WALK);

  @Test
  void thePairingIsTheBestOverAllTracksAndNotGreedy() {
    Tracks after = update(guesses(0, 0.1), Loop.Kind.AIMED, estimate(0.06, 40), estimate(0.17, 40));
    assertThat(after.all().get(0).motion().position().x()).isCloseTo(0.06, within(1e-3));
    assertThat(after.all().get(1).motion().position().x()).isCloseTo(0.17, within(1e-3));
  }

  @Test
  void neitherANoisePeakNorAnEstimateOutsideTheGateCounts() {
    assertThat(update(guesses(0), Loop.Kind.AIMED, estimate(0, 11), estimate(0.4, 40)).all())
        .singleElement()
        .matches(track -> !track.isSeen());
  }

  @Test
  void aFalseAlarmLeavesNothingBehindAndItsIdIsNotUsedAgain() {
    Tracks tracks = update(guesses(), Loop.Kind.SEARCH, estimate(1, 16));
    assertThat(tracks.all()).extracting(Track::status).containsExactly(Track.Status.TENTATIVE);
    tracks = update(update(tracks, Loop.Kind.AIMED), Loop.Kind.AIMED);
    assertThat(tracks.all()).isEmpty();
    assertThat(update(tracks, Loop.Kind.SEARCH, estimate(1, 16)).all())
        .extracting(Track::id)
        .containsExactly("2");
  }

  @Test
  void aLostTrackIsForgottenInTheEnd() {
    Tracks lost = guesses(0).map(Track::lost);
    assertThat(update(TRACKER.predicted(lost, 9), Loop.Kind.SEARCH).all()).hasSize(1);
    assertThat(update(TRACKER.predicted(lost, 11), Loop.Kind.SEARCH).all()).isEmpty();
  }

  @Test
  void noMoreTracksBeginThanCanBeAimedAt() {
    Estimate[] crowd =
        IntStream.range(0, 30).mapToObj(n -> estimate(n, 30)).toArray(Estimate[]::new);
    assertThat(update(guesses(), Loop.Kind.SEARCH, crowd).all()).hasSize(Limits.UNCERTAIN_TARGETS);
  }

  private static Tracks guesses(double... xs) {
    return new Tracks(
        0,
        Arrays.stream(xs)
            .mapToObj(
                x ->
                    Track.guessed(
                        "at " + x,
                        TRACKER
                            .motion()
                            .initial(new Point(x, 0, 5), MILLIMETRE.times(2500), Point.ZERO),
                        ONE))
            .toList(),
        xs.length);
  }

  private static Estimate estimate(double x, double strength) {
    return new Estimate(new Point(x, 0, 5), ONE, MILLIMETRE, strength, null);
  }

  private static Tracks update(Tracks tracks, Loop.Kind kind, Estimate... estimates) {
    return TRACKER.updated(
        tracks,
        new Estimation(
            EstimationOptions.Search.LOCAL,
            List.of(estimates),
            true,
            1,
            List.of(),
            null,
            List.of()),
        kind);
  }
}
