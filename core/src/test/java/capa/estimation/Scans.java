package capa.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import capa.Capa;
import capa.matrix.Cholesky;
import capa.matrix.ComplexMatrix;
import capa.scenario.EstimationOptions;
import capa.scenario.Region;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Recordings written without the product: a 14 × 14 grid at 3 GHz, lit from beside it. */
final class Scans {
  static final Point TX = new Point(-0.6, 0, 0);
  static final List<Point> RX =
      IntStream.range(0, 196)
          .mapToObj(i -> new Point((i / 14 - 6.5) * 0.05, (i % 14 - 6.5) * 0.05, 0))
          .toList();
  static final List<Double> BAND = IntStream.range(0, 7).mapToObj(i -> 2.7e9 + 1e8 * i).toList();
  static final Region REGION =
      new Region(new Interval(-0.5, 0.5), new Interval(-0.5, 0.5), new Interval(0.5, 1.4));
  static final List<Point> PAIR = List.of(new Point(-0.2, 0.1, 0.7), new Point(0.25, -0.15, 1.0));

  /** χ² with three degrees of freedom passes this once in 1,000. */
  private static final double ELLIPSOID = 16.3;

  static final Field POINTS = all(PAIR.stream().map(Scans::point).toList());
  static final Field PATTERNED = all(PAIR.stream().map(Scans::patterned).toList());

  /** What one channel hears at one wavenumber. */
  interface Field {
    Complex at(Point rx, double k);

    default Field plus(Field other) {
      return (rx, k) -> at(rx, k).plus(other.at(rx, k));
    }

    default Field times(Field other) {
      return (rx, k) -> at(rx, k).times(other.at(rx, k));
    }
  }

  private Scans() {}

  static Field point(Point target) {
    double out = target.distanceTo(TX);
    return (rx, k) ->
        Complex.polar(1 / (out * target.distanceTo(rx)), -k * (out + target.distanceTo(rx)));
  }

  /** Seen through a short dipole along y, which hears less of what comes along it. */
  static Field patterned(Point target) {
    return point(target)
        .times((rx, k) -> new Complex(1 - Math.pow(target.minus(rx).unit().y(), 2), 0));
  }

  static Field all(List<Field> fields) {
    return fields.stream().reduce((rx, k) -> new Complex(0, 0), Field::plus);
  }

  /** With noise of this variance in each sample. */
  static Recording record(Field field, double noise, long seed) {
    return record(RX, field, noise, seed);
  }

  static Recording record(List<Point> receivers, Field field, double noise, long seed) {
    Random random = new Random(seed);
    List<Complex> samples = new ArrayList<>();
    for (Point rx : receivers) {
      for (double frequency : BAND) {
        Complex error =
            new Complex(random.nextGaussian(), random.nextGaussian()).times(Math.sqrt(noise / 2));
        samples.add(field.at(rx, 2 * Math.PI * frequency / Scene.LIGHT_SPEED).plus(error));
      }
    }
    return new Recording(
        ComplexMatrix.ofRows(receivers.size(), samples),
        receivers,
        Collections.nCopies(receivers.size(), TX),
        BAND,
        Scene.LIGHT_SPEED);
  }

  static RecordingOptions options(
      Coherence coherence, Region region, Double noise, double falseAlarmRate) {
    return new RecordingOptions(
        coherence,
        noise,
        new EstimationOptions(
            EstimationOptions.Search.BLIND, null, null, region, falseAlarmRate, 80, null, 0, null));
  }

  static Estimation locate(Recording recording, Coherence coherence) {
    return Capa.locate(recording, options(coherence, REGION, null, 1e-3));
  }

  /** The sure targets are these, each within a distance and within its error ellipsoid. */
  static void assertFinds(Estimation found, List<Point> truth, double tolerance) {
    assertThat(sure(found)).hasSameSizeAs(truth);
    for (Point target : truth) {
      Estimate nearest =
          Collections.min(
              sure(found), Comparator.comparingDouble(one -> one.position().distanceTo(target)));
      Point error = nearest.position().minus(target);
      assertThat(error.length()).isLessThan(tolerance);
      double[] scaled =
          Cholesky.of(nearest.covariance().toMatrix()).orElseThrow().solve(error.toArray());
      assertThat(error.dot(Point.of(scaled))).isLessThan(ELLIPSOID);
    }
  }

  static List<Estimate> sure(Estimation estimation) {
    return estimation.targets().stream().filter(target -> !target.doubtful()).toList();
  }
}
