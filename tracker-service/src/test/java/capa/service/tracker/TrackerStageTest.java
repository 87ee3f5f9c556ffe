package capa.service.tracker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import capa.Capa;
import capa.Sampled;
import capa.design.Design;
import capa.estimation.Echo;
import capa.estimation.Estimation;
import capa.events.DesignEvent;
import capa.events.Events;
import capa.events.Report;
import capa.events.ScenarioReader;
import capa.events.Timings;
import capa.events.tracking.Looks;
import capa.events.tracking.LoopState;
import capa.events.tracking.TrackCommand;
import capa.events.tracking.TrackCommands;
import capa.events.tracking.TrackEvent;
import capa.quadrature.Plan;
import capa.runtime.Topic;
import capa.scenario.Look;
import capa.scenario.Notice;
import capa.scenario.Scenario;
import capa.tracking.Loop;
import capa.tracking.Overlap;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What repeated, late and failed messages do to a loop. */
class TrackerStageTest {
  private static final Scenario BASE =
      ScenarioReader.read(
"""
{"id": "walk", "frequency": 10e9, "power": 0.1, "noise": 1e5,
 "tx": {"x": [-1, 0], "y": [-0.5, 0.5]}, "rx": {"x": [0, 1], "y": [-0.5, 0.5]},
 "targets": [{"position": [-1.5, 0, 5], "reflection": [10, 10], "positionStd": 0.05},
             {"position": [2, 0.5, 6.5], "reflection": [10, 10], "positionStd": 0.05}]}
"""
                  .getBytes(UTF_8))
          .orThrow();
  private static final TrackCommand START = new TrackCommand.Start(BASE, "first", List.of(), 0);
  private static final Report FAILURE = Report.failed("walk", new Notice("time-limit", "", "slow"));
  private static final Loop STARTED = TrackerStage.obey(null, START).orElseThrow().loop();

  @Test
  void aReportCountsOnceAndOnlyInItsOwnRun() {
    Scenario look = STARTED.scenario();
    Plan plan = Capa.plan(look);
    Design design = Capa.design(look, Capa.integrate(look, plan));
    DesignEvent designed = new DesignEvent(look, plan, Capa.kernelName(), design, Timings.NONE);
    assertThat(
            TrackerStage.take(
                STARTED, Report.of(designed, Capa.evaluate(look, plan, design), 0), null))
        .isEmpty();

    Sampled echo = Capa.echo(look, design, null);
    Estimation found = Capa.locate(look, new Echo(echo.grid(), echo.samples()), design);
    Report report = Report.located(look, design, found, Timings.NONE);
    LoopState next = TrackerStage.take(STARTED, report, null).orElseThrow();
    assertThat(next.event().step()).isZero();
    assertThat(TrackerStage.take(next.loop(), report, null)).isEmpty();
    assertThat(TrackerStage.take(Loop.start(BASE, "second", List.of(), 0), report, null)).isEmpty();

    Loop aimed = next.loop().skipped(next.loop().look());
    assertThat(aimed.scenario().design().warmStart().weights())
        .isEqualTo(design.weights().entries());
    Loop restored =
        Events.decode(Events.encode(new LoopState("walk", aimed, null)), LoopState.class).loop();
    assertThat(restored.scenario()).isEqualTo(aimed.scenario());
  }

  @Test
  void onlyALookThatNeedsNoOptimisingIsDesignedByTheTracker() {
    Scenario search = fail(STARTED).loop().scenario();

    assertThat(LookPublisher.route(STARTED.scenario(), any -> true).topic())
        .isEqualTo(Topic.TRACK_LOOKS);
    assertThat(LookPublisher.route(STARTED.scenario(), any -> false).topic())
        .isEqualTo(Topic.SCENARIOS);
    assertThat(LookPublisher.route(search, any -> true).report().crb().trace())
        .isEqualTo(Capa.run(search).bound().trace());
    assertThat(
            LookPublisher.route(search.withScene(search.scene().withNoise(-1)), any -> true)
                .topic())
        .isEqualTo(Topic.SCENARIOS);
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
  void anOverlappingSearchIsStoredAndItsFailureOrSkippingLeavesTheAwaitedLook() {
    String written =
        new String(
            TrackCommands.write(new TrackCommand.Start(BASE, "first", List.of(), 0, true)), UTF_8);
    assertThat(new String(TrackCommands.write(START), UTF_8)).doesNotContain("overlap");
    assertThat(read(written.replace("true", "1"))).isInstanceOf(TrackCommand.Invalid.class);
    assertThat(TrackerStage.obey(null, read(written)).orElseThrow().loop().overlap()).isNotNull();

    Look search = new Look("first", 6, 0, null);
    Loop running =
        new Loop(
            BASE,
            new Look("first", 7, 0.05, null),
            Loop.Kind.AIMED,
            1,
            STARTED.tracks(),
            0.05,
            0.0,
            0,
            null,
            new Overlap(search, STARTED.tracks()));
    Loop loop =
        Events.decode(Events.encode(new LoopState("walk", running, null)), LoopState.class).loop();
    assertThat(loop.newConcurrentSearch().orElseThrow().tracking().look()).isEqualTo(search);
    for (LoopState next :
        List.of(
            TrackerStage.take(loop, FAILURE, Looks.mark(search)).orElseThrow(),
            TrackerStage.obey(loop, new TrackCommand.Skip("walk", search)).orElseThrow())) {
      assertThat(next.event()).isNull();
      assertThat(next.loop().look()).isEqualTo(loop.look());
      assertThat(next.loop().lastSearch()).isNull();
      assertThat(TrackerStage.take(next.loop(), FAILURE, Looks.mark(search))).isEmpty();
    }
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
}
