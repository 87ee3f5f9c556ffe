package capa.model;

import capa.quadrature.Rule;
import capa.scene.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A few instants that stand for all the times of a train of pulses. A smooth function of time is
 * replaced by the polynomial through its values at those instants, which are the nodes of a
 * Gauss-Legendre rule. If that needs as many instants as there are times, the times themselves are
 * used.
 *
 * <p>Each pulse has one or more <em>slots</em>, at which snapshots are sent: one for each snapshot
 * if they are sent in turn, and otherwise one for all.
 */
public final class TimeRule {
  /** The one instant of a scene without a timing. */
  public static final TimeRule INSTANT = new TimeRule(SampleTimes.INSTANT, 1);

  /** A velocity's row grows in proportion to time, so a product of two has this further degree. */
  private static final int RATE_DEGREE = 2;

  /**
   * {@link TimeOrders} bounds the error at the worst node and time. A sum over all of them errs by
   * over this many times less, as long as that bound is small.
   */
  private static final double AVERAGING = 1e4;

  private static final double LOOSEST = 3e-2;

  private final SampleTimes times;
  private final double[] instants;

  /** The weights of the barycentric formula. There are none if the times themselves are used. */
  private final double[] barycentric;

  /** For each slot, the weights of the instants in a plain sum over the pulses. */
  private final double[][] weights;

  private TimeRule(SampleTimes times, double order) {
    this.times = times;
    int count = times.pulseCount() * slots();
    if (order >= count) {
      instants = IntStream.range(0, count).mapToDouble(this::time).toArray();
      barycentric = new double[0];
    } else {
      // Over this span, even two nodes have the same variance as the evenly spaced times.
      double half = time(count - 1) * Math.sqrt((count + 1.0) / (count - 1));
      Rule unit = Rule.gaussLegendre(new Interval(-1, 1), 1, (int) order);
      instants = Arrays.stream(unit.nodes()).map(node -> node * half).toArray();
      barycentric = new double[unit.size()];
      // These weights are from Wang and Xiang, Mathematics of Computation 81, 2012.
      Arrays.setAll(
          barycentric,
          j ->
              (j % 2 == 0 ? 1 : -1)
                  * Math.sqrt(1 - unit.nodes()[j] * unit.nodes()[j])
                  * unit.rootWeights()[j]);
    }
    weights = new double[slots()][];
  }

  /** The rule for the products of the echoes from these paths, and of their derivatives. */
  public static TimeRule of(
      Physics physics, SampleTimes times, List<Trajectory> paths, double tolerance) {
    return times.isInstant()
        ? INSTANT
        : new TimeRule(times, productOrder(physics, paths, tolerance));
  }

  /** The size of the rule that {@link #of} gives. */
  public static int size(
      Physics physics, SampleTimes times, List<Trajectory> paths, double tolerance) {
    double count = (double) times.pulseCount() * Math.max(1, times.snapshots().length);
    return (int) Math.min(count, productOrder(physics, paths, tolerance));
  }

  /**
   * A rough rule for one target alone, which may take any of these paths. Its products have no
   * Doppler shift, so Gauss's rule nearly integrates them with half the instants.
   */
  public static TimeRule alone(
      Physics physics, SampleTimes times, List<Trajectory> paths, double tolerance) {
    return times.isInstant()
        ? INSTANT
        : new TimeRule(times, Math.ceil(productOrder(physics, paths, tolerance) / 2));
  }

  /** An odd number of instants whose transmit steering vectors span those of the whole path. */
  static TimeRule spanning(Physics physics, SampleTimes times, Trajectory path, double tolerance) {
    double order =
        TimeOrders.of(
            List.of(path), List.of(physics.tx()), physics.highestWavenumber().max(), 1, tolerance);
    return new TimeRule(times, 2 * Math.ceil((order - 1) / 2) + 1);
  }

  private static double productOrder(Physics physics, List<Trajectory> paths, double tolerance) {
    double wavenumber = physics.highestWavenumber().max();
    double worst = Math.min(LOOSEST, AVERAGING * tolerance);
    return RATE_DEGREE + Math.ceil(TimeOrders.of(paths, physics.arrays(), wavenumber, 2, worst));
  }

  public int size() {
    return instants.length;
  }

  /** In seconds from the middle of the pulses, ascending. */
  public double instant(int index) {
    return instants[index];
  }

  public int slots() {
    return Math.max(1, times.snapshots().length);
  }

  public int pulses() {
    return times.pulseCount();
  }

  /** The time with the index pulse × slots + slot. */
  double time(int index) {
    return times.pulses()[index / slots()] + times.offset(0, index % slots());
  }

  /** Whether there are fewer instants than times. Otherwise both have the same indices. */
  boolean interpolates() {
    return barycentric.length > 0;
  }

  /** The weight of each instant in a sum over the pulses, at one slot. */
  synchronized double[] weights(int slot) {
    if (weights[slot] == null) {
      double[] sums = new double[size()];
      double[] shares = new double[size()];
      for (int index = slot; index < pulses() * slots(); index += slots()) {
        if (interpolates()) {
          lagrange(time(index), shares);
          Arrays.setAll(sums, j -> sums[j] + shares[j]);
        } else {
          sums[index] = 1;
        }
      }
      weights[slot] = sums;
    }
    return weights[slot];
  }

  /** Overwrites {@code shares} with the value of each instant's Lagrange polynomial at a time. */
  void lagrange(double time, double[] shares) {
    double sum = 0;
    for (int j = 0; j < shares.length; j++) {
      // At an instant itself, this tiny distance gives it the whole share.
      shares[j] = barycentric[j] / (time == instants[j] ? 1e-200 : time - instants[j]);
      sum += shares[j];
    }
    for (int j = 0; j < shares.length; j++) {
      shares[j] /= sum;
    }
  }
}
