package capa.model;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.parallel.Work;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The targets at the instants of a {@link TimeRule}, and the weights that turn a sum over those
 * instants into one over all the pulses. Targets without a timing have one instant and no weights.
 *
 * <p>The product of two targets' echoes turns at the difference of their Doppler shifts, which is
 * too fast to interpolate. That phase is known at the arrays' centres, so each pair of targets has
 * complex weights that hold it exactly, as in Filon's rule.
 */
public final class Instants {
  private final Physics physics;
  private final TimeRule rule;
  private final List<Trajectory> paths;
  private final List<List<Point>> points = new ArrayList<>();
  private final List<ParameterMap> maps = new ArrayList<>();
  private final List<Point> middles;
  private final List<Point> centres;

  public Instants(Physics physics, TimeRule rule, List<Trajectory> paths) {
    this.physics = physics;
    this.rule = rule;
    this.paths = paths;
    centres = isStill() ? List.of() : physics.arrays().stream().map(ArrayGeometry::centre).toList();
    middles = paths.stream().map(Trajectory::middle).toList();
    for (int j = 0; j < rule.size(); j++) {
      double time = rule.instant(j);
      points.add(time == 0 ? middles : paths.stream().map(path -> path.at(time)).toList());
      maps.add(new ParameterMap(physics, middles, time, points.get(j)));
    }
  }

  /** The instants for these paths at which the sums reach a tolerance. */
  public static Instants of(
      Physics physics, SampleTimes times, List<Trajectory> paths, double tolerance) {
    return new Instants(physics, TimeRule.of(physics, times, paths, tolerance), paths);
  }

  /** Whether the scene has no timing. */
  public boolean isStill() {
    return rule == TimeRule.INSTANT;
  }

  public int count() {
    return rule.size();
  }

  /** Whether all snapshots are sent at the same times. */
  public boolean hasOneSlot() {
    return rule.slots() == 1;
  }

  /** The targets' positions at the time 0. */
  public List<Point> middles() {
    return middles;
  }

  /** The points for which an array's nodes must be chosen. */
  public List<Point> outline(ArrayGeometry array) {
    return isStill() ? middles : Trajectory.outline(paths, array);
  }

  /** The targets' positions at each instant. */
  public List<List<Point>> points() {
    return points;
  }

  /** The targets' positions at one instant after another. */
  public List<Point> allPoints() {
    return isStill() ? middles : points.stream().flatMap(List::stream).toList();
  }

  public ParameterMap map(int instant) {
    return maps.get(instant);
  }

  /**
   * Applies {@link ParameterMap#illumination} to one instant of a matrix, in which {@link
   * #allPoints} have their centred columns from {@code first} on.
   */
  public ComplexMatrix illumination(int frequency, int instant, ComplexMatrix centred, int first) {
    int width = Frame.ROWS * paths.size();
    return maps.get(instant)
        .illumination(
            frequency,
            centred.columns() == width
                ? centred
                : centred.block(0, centred.rows(), first + instant * width, width));
  }

  /**
   * The weights of each instant at one frequency; none without a timing. Each matrix has a row for
   * each slot, and the column m N + n for the product of the conjugate of target m's echo with
   * target n's.
   */
  public List<ComplexMatrix> weights(int frequency) {
    if (isStill()) {
      return List.of();
    }
    int targets = paths.size();
    List<ComplexMatrix> weights =
        IntStream.range(0, count())
            .mapToObj(j -> new ComplexMatrix(rule.slots(), targets * targets))
            .toList();
    List<ComplexMatrix> atInstants =
        IntStream.range(0, rule.interpolates() && targets > 1 ? count() : 0)
            .mapToObj(j -> beats(frequency, rule.instant(j)))
            .toList();
    for (int slot = 0; slot < rule.slots(); slot++) {
      Work.checkCancelled();
      double[] plain = rule.weights(slot);
      ComplexMatrix sums = atInstants.isEmpty() ? null : sumBeats(frequency, slot);
      for (int j = 0; j < count(); j++) {
        for (int pair = 0; pair < targets * targets; pair++) {
          weights
              .get(j)
              .set(
                  slot,
                  pair,
                  sums == null
                      ? new Complex(plain[j], 0)
                      : sums.get(j, pair).times(atInstants.get(j).get(0, pair).conjugate()));
        }
      }
    }
    return weights;
  }

  /** Each pair's beat times each instant's Lagrange polynomial, summed over the pulses. */
  private ComplexMatrix sumBeats(int frequency, int slot) {
    int pairs = paths.size() * paths.size();
    ComplexMatrix sums = new ComplexMatrix(count(), pairs);
    double[] shares = new double[count()];
    for (int pulse = 0; pulse < rule.pulses(); pulse++) {
      double time = rule.time(pulse * rule.slots() + slot);
      ComplexMatrix beats = beats(frequency, time);
      rule.lagrange(time, shares);
      for (int j = 0; j < shares.length; j++) {
        for (int pair = 0; pair < pairs; pair++) {
          sums.re()[j * pairs + pair] += shares[j] * beats.re()[pair];
          sums.im()[j * pairs + pair] += shares[j] * beats.im()[pair];
        }
      }
    }
    return sums;
  }

  /** For each pair, the phase of the product of their echoes through the arrays' centres. */
  private ComplexMatrix beats(int frequency, double time) {
    ComplexMatrix phases = new ComplexMatrix(1, paths.size());
    for (int n = 0; n < paths.size(); n++) {
      Point now = paths.get(n).at(time);
      double growth = 0;
      for (Point centre : centres) {
        growth += now.distanceTo(centre) - paths.get(n).middle().distanceTo(centre);
      }
      phases.set(0, n, Complex.polar(1, -physics.wavenumber(frequency) * growth));
    }
    ComplexMatrix products = phases.adjoint().times(phases);
    return new ComplexMatrix(1, products.re().length, products.re(), products.im());
  }
}
