package capa.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import capa.scenario.Scenario;
import capa.scene.Point;
import capa.scene.Target;
import capa.study.RandomPaths;
import capa.study.Simulator;
import capa.study.TrackingScore;
import capa.study.Truth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole loops in worlds that are hard to follow. */
class ManoeuvresTest {
  private static final Scenario BASE = Loops.WALK;
  private static final DoubleFunction<Point> STEADY = t -> new Point(2 + 0.5 * t, 0.3, 6);

  private Truth truth;
  private List<Tracks> steps;

  @Test
  void randomTurningPathsAreFollowedWithinTheFiltersOwnErrorBars() {
    Simulator world = RandomPaths.world(BASE, 7, 120);
    truth = world.truth();
    steps = Loops.follow(world);
    double[] errors = IntStream.range(10, 120).mapToDouble(step -> error("1", "1", step)).toArray();
    assertThat(Arrays.stream(errors).max().orElseThrow()).isLessThan(0.02);
    assertThat(Math.sqrt(Arrays.stream(errors).map(e -> e * e).average().orElseThrow()))
        .isLessThan(3e-3);
    TrackingScore score = Loops.score(truth, steps);
    assertThat(score.followed()).isEqualTo(1);
    assertThat(score.losses()).isZero();
    assertThat(score.errors().orElseThrow().nees()).isBetween(2.0, 4.5);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.01, 0.05})
  void crossingTargetsKeepTheirIds(double gap) {
    follow(
        even(26),
        2,
        t -> new Point(t - 0.75, 0, 5),
        t -> new Point(0.75 - t, gap, 5 + 0.4 * (t - 0.75)));
    for (String name : List.of("A", "B")) {
      assertThat(IntStream.range(0, 26)).allMatch(step -> error(name, name, step) < 0.02);
      assertThat(error(name, name, 25)).isLessThan(2e-3);
    }
    assertThat(steps.get(25).all())
        .extracting(Track::status)
        .containsExactly(Track.Status.CONFIRMED, Track.Status.CONFIRMED);
  }

  @Test
  void aTargetThatBlinksCoastsAndGoesOn() {
    follow(even(16), 2, t -> t > 0.38 && t < 0.52 ? null : new Point(t - 2, 0, 5), STEADY);
    assertThat(statuses("A"))
        .containsExactly(Track.Status.CONFIRMED, Track.Status.COASTING, Track.Status.CONFIRMED);
    assertThat(error("A", "A", 11)).isLessThan(3e-3);
  }

  @Test
  void aTargetThatVanishesIsLostAndFoundAgainUnderItsId() {
    follow(
        even(40),
        2,
        t -> t < 0.28 ? new Point(t - 2, 0, 5) : t < 1.22 ? null : new Point(-1.2, 0.5 * t, 5.4),
        STEADY);
    assertThat(statuses("A"))
        .containsExactly(
            Track.Status.CONFIRMED,
            Track.Status.COASTING,
            Track.Status.LOST,
            Track.Status.TENTATIVE,
            Track.Status.CONFIRMED);
    assertThat(error("A", "A", 39)).isLessThan(2e-3);
    assertThat(statuses("B")).containsExactly(Track.Status.CONFIRMED);
    assertThat(steps).allMatch(step -> step.all().size() == 2);
  }

  @Test
  void theOnlyTargetIsFoundAgainAfterAnEmptyWorld() {
    follow(even(24), 1, t -> t > 0.22 && t < 0.78 ? null : new Point(t - 2, 0, 5));
    assertThat(statuses("A")).contains(Track.Status.LOST).endsWith(Track.Status.CONFIRMED);
    assertThat(error("A", "A", 23)).isLessThan(2e-3);
  }

  @Test
  void aNewTargetFarFromEveryBeamGetsItsOwnTrack() {
    follow(even(20), 1, STEADY, t -> t < 0.3 ? null : new Point(-4 + t, 2 - t, 6));
    assertThat(steps.get(5).all()).hasSize(1);
    assertThat(statuses("2")).containsExactly(Track.Status.TENTATIVE, Track.Status.CONFIRMED);
    assertThat(error("B", "2", 19)).isLessThan(3e-3);
    assertThat(track("2", 19).motion().velocity().distanceTo(new Point(1, -1, 0))).isLessThan(0.1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {90, 180})
  void aSharpTurnAtFullSpeedLosesNothing(double degrees) {
    Point after =
        new Point(Math.cos(Math.toRadians(degrees)), Math.sin(Math.toRadians(degrees)), 0);
    follow(
        even(18),
        2,
        t ->
            t < 0.5
                ? new Point(2 * t - 3, 0, 5)
                : new Point(-2, 0, 5).plus(after.times(2 * (t - 0.5))),
        STEADY);
    assertThat(statuses("A")).containsExactly(Track.Status.CONFIRMED);
    assertThat(IntStream.range(0, 18)).allMatch(step -> error("A", "A", step) < 0.05);
    assertThat(error("A", "A", 17)).isLessThan(2e-3);
    assertThat(track("A", 17).motion().velocity().distanceTo(after.times(2))).isLessThan(0.1);
  }

  @Test
  void unevenStepsAndLongGapsAreFollowed() {
    double[] times = {
      100, 100.02, 100.09, 100.1, 100.2, 100.7, 100.75, 100.78, 102, 102.05, 102.1, 102.2
    };
    follow(times, 1, t -> new Point(1.5 * Math.cos(0.8 * t), 0, 6 + 1.5 * Math.sin(0.8 * t)));
    assertThat(steps.stream().mapToDouble(Tracks::time).toArray()).isEqualTo(times);
    assertThat(statuses("A")).doesNotContain(Track.Status.LOST);
    assertThat(steps.get(11).all()).hasSize(1);
    assertThat(error("A", "A", 11)).isLessThan(2e-3);
  }

  @Test
  void mostLooksOnlyMoveTheDesignButNeverFarFromWhereItWasOptimised() {
    List<Scenario> moved = new ArrayList<>();
    Loops.follow(
        RandomPaths.world(BASE, 0, 60),
        look -> {
          if (look.design().isOnlyMoved()) {
            moved.add(look);
          }
        });
    assertThat(moved).hasSizeBetween(30, 56);
    assertThat(moved)
        .extracting(look -> look.design().warmStart())
        .satisfies(starts -> assertThat(Set.copyOf(starts)).hasSizeBetween(2, 15));
  }

  private static double[] even(int count) {
    return IntStream.range(0, count).mapToDouble(step -> step * 0.05).toArray();
  }

  /** Names the paths A, B, …, and guesses the first few of them 4 cm off. Null is absent. */
  @SafeVarargs
  private void follow(double[] times, int guessed, DoubleFunction<Point>... paths) {
    List<String> names = List.of("A", "B").subList(0, paths.length);
    List<Truth.Frame> frames = new ArrayList<>();
    for (double time : times) {
      Map<String, Point> positions = new HashMap<>();
      for (int n = 0; n < paths.length; n++) {
        Point point = paths[n].apply(time);
        if (point != null) {
          positions.put(names.get(n), point);
        }
      }
      frames.add(new Truth.Frame(time, positions));
    }
    truth = new Truth(names, frames, Map.of());
    Target model = BASE.scene().targets().get(0);
    List<Target> guesses =
        names.stream()
            .limit(guessed)
            .map(
                name ->
                    Target.at(
                            frames.get(0).positions().get(name).plus(new Point(0.02, -0.03, 0.017)),
                            model.reflection())
                        .withUncertainty(model.uncertainty()))
            .toList();
    steps = Loops.follow(new Simulator(BASE.withScene(BASE.scene().withTargets(guesses)), truth));
  }

  private Track track(String id, int step) {
    return steps.get(step).all().stream()
        .filter(track -> track.id().equals(id))
        .findFirst()
        .orElseThrow();
  }

  private double error(String name, String id, int step) {
    return track(id, step)
        .motion()
        .position()
        .distanceTo(truth.frames().get(step).positions().get(name));
  }

  /** A track's statuses, without repeats in a row. */
  private List<Track.Status> statuses(String id) {
    List<Track.Status> all =
        steps.stream()
            .flatMap(step -> step.all().stream())
            .filter(track -> track.id().equals(id))
            .map(Track::status)
            .toList();
    return IntStream.range(0, all.size())
        .filter(i -> i == 0 || all.get(i) != all.get(i - 1))
        .mapToObj(all::get)
        .toList();
  }
}
