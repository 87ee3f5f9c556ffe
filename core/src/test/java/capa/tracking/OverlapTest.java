package capa.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import capa.Capa;
import capa.Scenes;
import capa.design.Design;
import capa.scenario.Scenario;
import capa.scene.Point;
import capa.study.RandomPaths;
import capa.study.Simulator;
import capa.study.Truth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Loops whose hardware answers each overlapping search two looks late. */
class OverlapTest {
  private static final int LATE = 2;

  private final List<Tracks> steps = new ArrayList<>();
  private final List<Long> waitedAfter = new ArrayList<>();
  private int overlapped;

  @Test
  void onlyTheFirstSearchIsWaitedForAndTheTracksAreThoseOfALoopThatWaits() {
    Simulator world = RandomPaths.world(Loops.WALK, 3, 25);
    follow(world, true);
    assertThat(waitedAfter).containsExactly(1L);
    assertThat(overlapped).isEqualTo(2);
    assertThat(steps.get(24).all())
        .usingRecursiveComparison()
        .isEqualTo(Loops.follow(world).get(24).all());
  }

  @Test
  void aSearchThatSeesANewcomerIsFollowedByOneThatBeginsItsTrack() {
    List<Point> guessed = Loops.WALK.scene().positions();
    Point newcomer = new Point(-4, 2, 6);
    List<Truth.Frame> frames = new ArrayList<>();
    for (int step = 0; step < 18; step++) {
      Map<String, Point> present = new HashMap<>(Map.of("A", guessed.get(0), "B", guessed.get(1)));
      if (step > 5) {
        present.put("C", newcomer);
      }
      frames.add(new Truth.Frame(0.05 * step, present));
    }
    follow(new Simulator(Loops.WALK, new Truth(List.of("A", "B", "C"), frames, Map.of())), true);
    assertThat(waitedAfter).containsExactly(1L, 14L);
    Track begun = steps.get(17).all().get(2);
    assertThat(begun.status()).isEqualTo(Track.Status.CONFIRMED);
    assertThat(begun.motion().position().distanceTo(newcomer)).isLessThan(3e-3);
  }

  @Test
  void aSearchThatIsNeverAnsweredGivesWayToOneThatIsWaitedFor() {
    follow(RandomPaths.world(Loops.WALK, 3, 53), false);
    assertThat(waitedAfter).containsExactly(1L, 51L);
  }

  private void follow(Simulator world, boolean answers) {
    Loop loop =
        Loop.start(world.scenario(), "test", world.namesOfGuesses(), world.start()).overlapping();
    Map<Long, Scenario> due = new HashMap<>();
    while (steps.size() < world.truth().frames().size()) {
      long now = loop.steps();
      loop.newConcurrentSearch().ifPresent(search -> due.put(now + LATE, search));
      if (answers && due.containsKey(now)) {
        Scenario search = due.remove(now);
        Design flood = Scenes.design(search);
        Simulator.Answer answer = world.answer(search, flood).orElseThrow();
        Scenario awaited = loop.scenario();
        loop =
            loop.observedConcurrently(
                answer.scenario().tracking().look(),
                Capa.locate(answer.scenario(), answer.echo(), flood));
        assertThat(loop.scenario()).isEqualTo(awaited);
        overlapped++;
      }
      if (loop.kind() != Loop.Kind.AIMED) {
        waitedAfter.add(now);
      }
      loop = Loops.next(loop, world, Simulator.Answer::echo);
      if (loop.steps() > now) {
        steps.add(loop.tracks());
      }
    }
  }
}
