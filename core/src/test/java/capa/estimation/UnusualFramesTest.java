package capa.estimation;

import static capa.estimation.Frames.assertFound;
import static capa.estimation.Frames.codes;
import static capa.estimation.Frames.locate;
import static capa.estimation.Frames.trusted;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.Capa;
import capa.estimation.Board.Mover;
import capa.matrix.ComplexMatrix;
import capa.scenario.EstimationOptions;
import capa.scenario.Region;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Boards, settings and samples at the edges of what a frame can be. */
class UnusualFramesTest {
  private static final Board BOARD = Board.line(16, 64);
  private static final EstimationOptions BLIND = RecordingOptions.DEFAULT.estimation();
  private static final List<Mover> TWO =
      List.of(Mover.at(0.5, 20, 1.5, 45), Mover.at(0.7, -35, -2.2, 35));

  private final Random random = new Random(3);

  @ParameterizedTest
  @CsvSource({"2, 24", "3, 50", "17, 33", "100, 21"})
  void anyNumbersOfLoopsAndSamplesServe(int loops, int samples) {
    Board board = Board.line(loops, samples);
    assertFound(locate(board, board.echo(TWO, random), BLIND), TWO);
  }

  @Test
  void threeReceiversInACornerWithRealSamples() {
    double step = Board.HALF_WAVE;
    Board corner =
        new Board(
            List.of(new Point(-3 * step, 0, 0)),
            List.of(Point.ZERO, new Point(step, 0, 0), new Point(0, step, 0)),
            32,
            64);
    ComplexMatrix echo = corner.leaking(corner.echo(TWO, random), 60, random);
    Arrays.fill(echo.im(), 0);
    assertFound(locate(corner, echo, BLIND), TWO);
  }

  @Test
  void oneChannelGivesRangesAndSpeedsButNoDirections() {
    Board single = new Board(Board.row(1, 0), Board.row(1, 0), 32, 64);
    List<Estimate> found = trusted(locate(single, single.echo(TWO, random), BLIND));
    assertThat(found).hasSize(2).noneMatch(Estimate::directionKnown);
    for (int n = 0; n < 2; n++) {
      Point position = found.get(n).position();
      assertThat(position.length()).isCloseTo(TWO.get(n).position().length(), within(0.003));
      assertThat(found.get(n).velocity().radial(position))
          .isCloseTo(TWO.get(n).radial(), within(0.05));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 2048})
  void aConverterThatOnlyGivesItsOffsetHasNoTargets(double offset) {
    ComplexMatrix echo = new ComplexMatrix(BOARD.loops() * BOARD.channels(), BOARD.samples());
    Arrays.fill(echo.re(), offset);
    assertThat(locate(BOARD, echo, BLIND).targets()).isEmpty();
  }

  @Test
  void aRegionBeyondTheUnambiguousRangeTakesTheAliasInIt() {
    List<Mover> far = List.of(Mover.at(BOARD.maxRange() + 1, 5, 1, 40));
    Region region = new Region(new Interval(-1, 1), new Interval(0, 0), new Interval(3.5, 5));
    EstimationOptions options =
        new EstimationOptions(BLIND.search(), null, null, region, 1e-3, 80, null, 0, null);
    assertFound(locate(BOARD, BOARD.echo(far, random), options), far);
  }

  @Test
  void aHigherSpeedLimitFindsAFastTargetAndWarnsIfItsAliasFitsToo() {
    List<Mover> fast = List.of(Mover.at(2, 25, 3.3 * BOARD.maxSpeed(), 40));
    Estimation found =
        locate(BOARD, BOARD.echo(fast, random), BLIND.withMaxSpeed(4 * BOARD.maxSpeed()));
    assertFound(found, fast);
    assertThat(codes(found)).doesNotContain("velocity-ambiguous");
    Board brief = new Board(Board.row(1, 0), BOARD.rx(), 2, 64);
    ComplexMatrix weak = brief.echo(List.of(Mover.at(2, 25, 3, 24)), random);
    assertThat(codes(locate(brief, weak, BLIND.withMaxSpeed(4 * brief.maxSpeed()))))
        .contains("velocity-ambiguous");
  }

  @Test
  void anAssumedSignIsPointedOutUnlessLeakageShowsIt() {
    ComplexMatrix echo = BOARD.echo(List.of(Mover.at(2, 25, 1, 35)), random);
    assertThat(codes(withAssumedSign(echo))).contains("assumed-phase");
    assertThat(codes(withAssumedSign(BOARD.leaking(echo, 50, random))))
        .doesNotContain("assumed-phase", "opposite-phase");
  }

  private static Estimation withAssumedSign(ComplexMatrix echo) {
    Recording stated = BOARD.recording(echo);
    return Capa.locate(
        new Recording(
            echo,
            stated.rx(),
            stated.tx(),
            stated.frequencies(),
            stated.speed(),
            false,
            stated.times()),
        RecordingOptions.DEFAULT);
  }

  /** Such an echo is no exact point's, so its transverse velocity is not believed. */
  @ParameterizedTest
  @ValueSource(doubles = {-1.7, 1.7})
  void aPassingTargetWhoseEchoFadesHasHonestErrorBars(double speed) {
    Board board = Board.line(64, 64);
    Mover radial = Mover.at(0.65, 42, -3.4, 50);
    Point along = radial.position().unit();
    Point velocity = radial.velocity().plus(new Point(along.z(), 0, -along.x()).times(speed));
    Mover truth = new Mover(radial.position(), velocity, radial.strength(), radial.phase());
    ComplexMatrix echo = board.echo(List.of(truth), random);
    for (int i = 0; i < echo.re().length; i++) {
      double gain = 1.08 - 0.16 * i / echo.re().length;
      echo.re()[i] *= gain;
      echo.im()[i] *= gain;
    }

    Estimate found = Frames.nearest(locate(board, echo, BLIND), truth);

    assertThat(Frames.normalisedErrors(found, truth)).allMatch(squared -> squared < 9);
  }
}
