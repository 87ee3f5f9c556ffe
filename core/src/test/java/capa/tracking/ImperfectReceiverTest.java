package capa.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import capa.FieldModel;
import capa.estimation.Echo;
import capa.matrix.ComplexMatrix;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import capa.study.RandomPaths;
import capa.study.Simulator;
import capa.study.Truth;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The loop through cells that have a dipole's pattern, and fixed errors of 5 % and 5°. */
class ImperfectReceiverTest {
  private static final int STEPS = 12;

  @Test
  void twoTargetsStayTwoTracks() {
    Simulator world =
        RandomPaths.world(Loops.WALK.withScene(Loops.WALK.scene().withNoise(5.6e3)), 7, STEPS);
    List<Tracks> steps = Loops.follow(world, look -> {}, answer -> received(answer, world.truth()));
    assertThat(steps)
        .hasSize(STEPS)
        .allSatisfy(step -> assertThat(step.all()).hasSize(2).allMatch(Track::isSeen));
    for (Track track : steps.get(STEPS - 1).all()) {
      Point truth = world.truth().frames().get(STEPS - 1).positions().get(track.id());
      assertThat(track.motion().position().distanceTo(truth)).isLessThan(0.02);
    }
  }

  private static Echo received(Simulator.Answer answer, Truth truth) {
    Scene scene = answer.scenario().scene();
    Echo echo = answer.echo();
    double time = answer.scenario().tracking().look().time();
    Truth.Frame frame =
        truth.frames().stream().filter(one -> one.time() == time).findFirst().orElseThrow();
    int cells = echo.samples().columns();
    ComplexMatrix samples = echo.samples();
    for (Point target : frame.positions().values()) {
      ComplexMatrix response = new ComplexMatrix(1, cells);
      ComplexMatrix lost = new ComplexMatrix(1, cells);
      for (int i = 0; i < cells; i++) {
        Point cell = FieldModel.cell(scene.rx(), echo.grid(), i);
        response.set(0, i, FieldModel.response(scene, target, cell));
        lost.set(0, i, response.get(0, i).times(Math.pow(target.minus(cell).unit().x(), 2)));
      }
      // The targets are many beams apart, so each one's amplitudes are the echo's projection.
      samples =
          samples.plus(
              -1 / response.normSquared(), echo.samples().times(response.adjoint()).times(lost));
    }
    Random random = new Random(cells);
    for (int i = 0; i < cells; i++) {
      Complex error =
          Complex.polar(
              1 + 0.05 * random.nextGaussian(), Math.toRadians(5) * random.nextGaussian());
      for (int l = 0; l < samples.rows(); l++) {
        samples.set(l, i, samples.get(l, i).times(error));
      }
    }
    return new Echo(echo.grid(), samples);
  }
}
