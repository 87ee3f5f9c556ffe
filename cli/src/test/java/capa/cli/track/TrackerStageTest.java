package capa.cli.track;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import capa.cli.LocalRunner;
import capa.events.Events;
import capa.events.Report;
import capa.events.tracking.Looks;
import capa.events.tracking.LoopState;
import capa.events.tracking.TrackCommand;
import capa.events.tracking.TrackCommands;
import capa.events.tracking.TrackEvent;
import capa.scenario.Look;
import capa.scenario.Notice;
import capa.scenario.Scenario;
import capa.service.estimator.LocationStage;
import capa.service.tracker.TrackerStage;
import capa.simulation.Simulator;
import capa.testbed.SimulatedEchoes;
import capa.tracking.Loop;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What repeated, late and failed messages do to a loop. */
class TrackerStageTest {
  private static final Scenario BASE = Worlds.scenario(ManoeuvresTest.WALK.toString());
  private static final TrackCommand START = new TrackCommand.Start(BASE, "first", List.of(), 0);
  private static final Report FAILURE = Report.failed("walk", new Notice("time-limit", "", "slow"));
  private static final Loop STARTED = TrackerStage.obey(null, START).orElseThrow().loop();

  @Test
  void aReportCountsOnceAndOnlyInItsOwnRun() {
    Report design = LocalRunner.compute(STARTED.scenario());
    assertThat(TrackerStage.take(STARTED, design, null)).isEmpty();
    Simulator world = Worlds.read(BASE, ManoeuvresTest.WALK.resolveSibling("walk.csv"));
    Report report = LocationStage.locate(SimulatedEchoes.answer(design, world).orElseThrow());
    LoopState next = TrackerStage.take(STARTED, report, null).orElseThrow();
    assertThat(next.event().step()).isZero();
    assertThat(TrackerStage.take(next.loop(), report, null)).isEmpty();
    assertThat(TrackerStage.take(Loop.start(BASE, "second", List.of(), 0), report, null)).isEmpty();

    Loop aimed = next.loop().skipped(next.loop().look());
    assertThat(aimed.scenario().design().warmStart().weights())
        .isEqualTo(design.design().weights());
    Loop restored =
        Events.decode(Events.encode(new LoopState("walk", aimed, null)), LoopState.class).loop();
    assertThat(restored.scenario()).isEqualTo(aimed.scenario());
  }

  @Test
  void aFailedLookFallsBackOnASearchAndThreeEndTheLoop() {
    Loop second = fail(STARTED).loop();
    assertThat(second.kind()).isEqualTo(Loop.Kind.SEARCH);
    assertThat(TrackerStage.take(second, FAILURE, Looks.mark(STARTED.look()))).isEmpty();
    LoopState end = fail(fail(second).loop());
    assertThat(end.loop()).isNull();
    assertThat(end.event().status()).isEqualTo(TrackEvent.Status.FAILED);
    assertThat(end.event().errors()).isEqualTo(FAILURE.errors());
  }

  @Test
  void aSkippedLookIsAStepAndCountsOnce() {
    TrackCommand skip =
        read(
            "{'action':'skip','id':'walk','look':{'run':'first','number':0,'time':7,'next':7.25}}");
    LoopState next = TrackerStage.obey(STARTED, skip).orElseThrow();
    assertThat(next.event().time()).isEqualTo(7);
    assertThat(next.event().targets()).hasSize(2).allMatch(track -> track.bound() == null);
    assertThat(next.loop().look().time()).isEqualTo(7.25);
    assertThat(TrackerStage.obey(next.loop(), skip)).isEmpty();
  }

  @Test
  void onlyItsOwnStopOrANewRunEndsALoop() {
    assertThat(TrackerStage.obey(STARTED, START)).isEmpty();
    assertThat(TrackerStage.obey(STARTED, new TrackCommand.Stop("walk", "older"))).isEmpty();
    LoopState refused =
        TrackerStage.obey(STARTED, read("{'action':'start','scenario':{'id':'walk'}}"))
            .orElseThrow();
    assertThat(refused.event().status()).isEqualTo(TrackEvent.Status.REJECTED);
    assertThat(refused.loop()).isSameAs(STARTED);
    LoopState replaced =
        TrackerStage.obey(STARTED, new TrackCommand.Start(BASE, "second", List.of(), 0))
            .orElseThrow();
    assertThat(replaced.event().run()).isEqualTo("first");
    assertThat(replaced.loop().look().run()).isEqualTo("second");
    assertThat(
            TrackerStage.obey(STARTED, read("{'action':'stop','id':'walk'}")).orElseThrow().loop())
        .isNull();
  }

  @Test
  void aClockThatLeapsEndsItsLoopWithTheCause() {
    Loop loop = STARTED.skipped(STARTED.look());
    LoopState end =
        TrackerStage.obey(loop, new TrackCommand.Skip("walk", new Look("first", 1, 1e300, null)))
            .orElseThrow();
    assertThat(end.loop()).isNull();
    assertThat(end.event().errors())
        .extracting(Notice::field)
        .containsExactly("tracking.look.time");
  }

  private static TrackCommand read(String text) {
    return TrackCommands.read(text.replace('\'', '"').getBytes(UTF_8), "made-up");
  }

  private static LoopState fail(Loop loop) {
    return TrackerStage.take(loop, FAILURE, Looks.mark(loop.look())).orElseThrow();
  }

  @Test
  void mostLooksOnlyMoveTheDesignButNeverFarFromWhereItWasOptimised() {
    List<Scenario> moved = new ArrayList<>();
    LocalLoop.run(
        Worlds.random(BASE, 0, 60),
        look -> {
          if (look.design().maxIterations() == 0) {
            moved.add(look);
          }
          return LocalRunner.compute(look);
        },
        step -> {});
    assertThat(moved).hasSizeBetween(30, 56);
    assertThat(moved)
        .extracting(look -> look.design().warmStart())
        .satisfies(starts -> assertThat(Set.copyOf(starts)).hasSizeBetween(2, 15));
  }
}
