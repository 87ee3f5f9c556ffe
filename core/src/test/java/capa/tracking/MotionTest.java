package capa.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;

class MotionTest {
  private static final MotionModel FREE = new MotionModel(3, 2, List.of());

  @Test
  void oneAxisFollowsTheTextbookFormulas() {
    Motion predicted =
        FREE.predicted(
            FREE.initial(new Point(1, 0, 5), Covariance.ofDeviations(0.1, 1, 1), Point.ZERO), 0.5);
    double pp = 0.01 + 4 * 0.25 + 9 * 0.0625 / 3;
    double pv = 4 * 0.5 + 9 * 0.125 / 2;
    double vv = 4 + 9 * 0.25;
    double s = pp + 0.04;
    Motion updated = updated(predicted, new Point(2, 0, 5), Covariance.ofDeviations(0.2, 1, 1));
    assertThat(updated.position().x()).isCloseTo(1 + pp / s, within(1e-12));
    assertThat(updated.velocity().x()).isCloseTo(pv / s, within(1e-12));
    assertThat(updated.covariance()[0][0]).isCloseTo(pp - pp * pp / s, within(1e-12));
    assertThat(updated.covariance()[0][3]).isCloseTo(pv - pp * pv / s, within(1e-12));
    assertThat(updated.covariance()[3][3]).isCloseTo(vv - pv * pv / s, within(1e-12));
  }

  @Test
  void aKnownAxisStaysKnownAndLeavesTheOthersAlone() {
    Point start = new Point(1, 0.3, 5);
    Point seen = new Point(2, 0.3, 4);
    Covariance spread = Covariance.ofDeviations(0.1, 1, 1);
    MotionModel plane = new MotionModel(3, 2, List.of(Axis.Y));
    Motion free =
        updated(
            FREE.predicted(FREE.initial(start, spread, Point.ZERO), 0.5),
            seen,
            new Covariance(1, 0, 1, 1, 0, 2));
    Motion flat =
        updated(
            plane.predicted(plane.initial(start, spread, Point.ZERO), 0.5),
            seen,
            new Covariance(1, 0, 1, 0, 0, 2));
    assertThat(plane.predicted(flat, 1).covariance()[1])
        .containsOnly(new double[] {0}, within(0.0));
    assertThat(plane.predicted(flat, 1).position().y()).isEqualTo(0.3);
    assertThat(flat.position().distanceTo(free.position())).isLessThan(1e-12);
    assertThat(flat.positionNees(start)).isCloseTo(free.positionNees(start), within(1e-12));
  }

  /** A skewed noise from far above the prediction's variance to far below it. */
  @Property(tries = 30, seed = "5")
  void errorsMatchTheCovarianceAtAnyNoise(
      @ForAll @IntRange(min = -9, max = -1) int exponent, @ForAll long seed) {
    Random random = new Random(seed);
    double std = Math.pow(10, exponent);
    Covariance noise = new Covariance(1, 0, 3, 1, 0, 10).times(std * std);
    Point position = new Point(0, 0, 5);
    Point velocity = normal(random);
    MotionModel model = new MotionModel(1.5, 1, List.of());
    Motion motion = model.initial(position, Covariance.ofDeviations(0.01, 0.01, 0.01), Point.ZERO);
    double sum = 0;
    int steps = 3000;
    for (int step = 0; step < steps; step++) {
      double t = 0.01 + 0.09 * random.nextDouble();
      Point change = normal(random).times(1.5 * t);
      position =
          position.plus(
              velocity
                  .plus(change.times(0.5))
                  .plus(normal(random).times(1.5 * t / Math.sqrt(12)))
                  .times(t));
      velocity = velocity.plus(change);
      Point unit = normal(random);
      motion =
          updated(
              model.predicted(motion, t),
              position.plus(new Point(unit.x(), unit.y(), 3 * unit.x() + unit.z()).times(std)),
              noise);
      sum += motion.positionNees(position);
    }
    assertThat(sum / steps).isBetween(2.4, 3.6);
  }

  private static Motion updated(Motion prior, Point measured, Covariance noise) {
    return new Innovation(
            prior, new DMatrixRMaj(measured.toArray()), new DMatrixRMaj(noise.toMatrix()), null)
        .posterior();
  }

  private static Point normal(Random random) {
    return new Point(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
  }
}
