package capa.design;

import capa.manifold.Objective;
import capa.manifold.Packing;
import capa.matrix.ComplexMatrix;
import capa.parallel.Work;
import capa.random.Draws;
import capa.scene.Complex;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Searches the discrete phases of a few bits, by iterated local search. It rounds good continuous
 * phases at several common phase offsets, and then moves phase shifters to a neighbouring level for
 * as long as the trace falls. For a small array it also perturbs the best minimum at random and
 * descends again.
 */
final class Quantiser {

  /**
   * The number of common phase offsets that are tried. An offset leaves the trace unchanged, but
   * changes how the phases round.
   */
  private static final int OFFSETS = 12;

  /**
   * Up to this many phase shifters are tried one by one. With more, each matters so little that the
   * gradient can choose the moves for a whole run of them.
   */
  private static final int MAX_TRIED = 600;

  /** The share of a small array's phases that a random perturbation moves. */
  private static final double PERTURBED_SHARE = 0.08;

  private final Objective trace;
  private final PhaseShifters shifters;
  private final int snapshots;
  private final Complex[] levels;
  private final Draws draws = new Draws(0, Draws.Purpose.STARTS);
  private long evaluationsLeft;

  /**
   * Each phase shifter's level, snapshot after snapshot, with the coordinates, value and gradient
   * that they give.
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Setting(int[] levels, double[] coordinates, double value, double[] gradient) {}

  Quantiser(PhaseTrace objective, int bits, long evaluations) {
    trace = objective.trace();
    shifters = objective.shifters();
    snapshots = objective.snapshots();
    evaluationsLeft = evaluations;
    levels = new Complex[1 << bits];
    Arrays.setAll(
        levels,
        i ->
            new Complex(
                StrictMath.cos(2 * Math.PI * i / levels.length),
                StrictMath.sin(2 * Math.PI * i / levels.length)));
  }

  /**
   * Rounds each value's phase to the nearest of {@code count} levels, after adding an offset that
   * is measured in levels.
   */
  static int[] rounded(ComplexMatrix values, int count, double offset) {
    int[] rounded = new int[values.re().length];
    Arrays.setAll(
        rounded,
        i ->
            Math.floorMod(
                Math.round(
                    StrictMath.atan2(values.im()[i], values.re()[i]) / (2 * Math.PI) * count
                        + offset),
                count));
    return rounded;
  }

  /** The best setting found from these continuous values. */
  Setting search(List<ComplexMatrix> optima) {
    Comparator<Setting> lowestFirst = Comparator.comparingDouble(Setting::value);
    List<Setting> starts =
        optima.stream()
            .flatMap(
                values ->
                    IntStream.range(0, OFFSETS)
                        .mapToObj(
                            i -> setting(rounded(values, levels.length, (double) i / OFFSETS))))
            .sorted(lowestFirst)
            .toList();
    boolean small = starts.get(0).levels.length <= MAX_TRIED;
    long forPerturbing = small ? evaluationsLeft / 2 : 0;
    Setting best = descend(starts.get(0));
    for (int i = 1; i < (small ? starts.size() : 3) && evaluationsLeft > forPerturbing; i++) {
      best = Collections.min(List.of(best, descend(starts.get(i))), lowestFirst);
    }
    while (small && evaluationsLeft > 0) {
      int[] perturbed = best.levels.clone();
      for (int i = 0; i < Math.max(2, PERTURBED_SHARE * perturbed.length); i++) {
        int shifter = (int) (draws.uniform() * perturbed.length);
        perturbed[shifter] = neighbour(perturbed[shifter], draws.uniform() < 0.5 ? -1 : 1);
      }
      best = Collections.min(List.of(best, descend(setting(perturbed))), lowestFirst);
    }
    return best;
  }

  ComplexMatrix values(int[] chosen) {
    ComplexMatrix values = new ComplexMatrix(snapshots, shifters.count());
    for (int i = 0; i < chosen.length; i++) {
      values.set(0, i, levels[chosen[i]].times(shifters.radii()[i % shifters.count()]));
    }
    return values;
  }

  private Setting setting(int[] chosen) {
    return evaluated(chosen, Packing.pack(values(chosen).times(shifters.projection())));
  }

  private Setting evaluated(int[] chosen, double[] coordinates) {
    evaluationsLeft--;
    double[] gradient = new double[coordinates.length];
    return new Setting(chosen, coordinates, trace.evaluate(coordinates, gradient), gradient);
  }

  private Setting descend(Setting start) {
    Setting now = new Setting(start.levels.clone(), start.coordinates, start.value, start.gradient);
    int shifters = now.levels.length;
    int run = (shifters + MAX_TRIED - 1) / MAX_TRIED;
    double before;
    do {
      Work.checkCancelled();
      before = now.value;
      for (int first = 0; first < shifters && evaluationsLeft > 0; first += run) {
        now = stepped(now, first, Math.min(shifters, first + run), run == 1);
      }
      // A sweep that gains under 0.01 % is the last.
    } while (now.value < before - 1e-4);
    return now;
  }

  /**
   * Moves a run of phase shifters downhill by one level each, if that lowers the trace. The
   * setting's levels are changed in place.
   */
  private Setting stepped(Setting from, int first, int end, boolean insist) {
    double[] coordinates = from.coordinates.clone();
    int[] next = Arrays.copyOfRange(from.levels, first, end);
    boolean moved = false;
    for (int shifter = first; shifter < end; shifter++) {
      int level = from.levels[shifter];
      Complex derivative = gradientAt(from.gradient, shifter);
      int step =
          predictedChange(derivative, level, 1) < predictedChange(derivative, level, -1) ? 1 : -1;
      if (insist || predictedChange(derivative, level, step) < 0) {
        next[shifter - first] = neighbour(level, step);
        add(coordinates, shifter, levels[next[shifter - first]].minus(levels[level]));
        moved = true;
      }
    }
    Setting trial = moved ? evaluated(from.levels, coordinates) : from;
    if (!(trial.value < from.value)) {
      return from;
    }
    System.arraycopy(next, 0, from.levels, first, next.length);
    return trial;
  }

  private int neighbour(int level, int step) {
    return Math.floorMod(level + step, levels.length);
  }

  private double predictedChange(Complex derivative, int level, int step) {
    return derivative.conjugate().times(levels[neighbour(level, step)].minus(levels[level])).re();
  }

  /** The gradient with respect to one phase shifter's complex value. */
  private Complex gradientAt(double[] gradient, int shifter) {
    ComplexMatrix projection = shifters.projection();
    int rank = projection.columns();
    double re = 0;
    double im = 0;
    for (int c = shifter / shifters.count() * rank,
            i = shifter % shifters.count() * rank,
            end = i + rank;
        i < end;
        c++, i++) {
      re +=
          gradient[c] * projection.re()[i] + gradient[gradient.length / 2 + c] * projection.im()[i];
      im +=
          gradient[gradient.length / 2 + c] * projection.re()[i] - gradient[c] * projection.im()[i];
    }
    return new Complex(re, im);
  }

  private void add(double[] coordinates, int shifter, Complex change) {
    ComplexMatrix projection = shifters.projection();
    int rank = projection.columns();
    Complex scaled = change.times(shifters.radii()[shifter % shifters.count()]);
    for (int c = shifter / shifters.count() * rank,
            i = shifter % shifters.count() * rank,
            end = i + rank;
        i < end;
        c++, i++) {
      coordinates[c] += scaled.re() * projection.re()[i] - scaled.im() * projection.im()[i];
      coordinates[coordinates.length / 2 + c] +=
          scaled.re() * projection.im()[i] + scaled.im() * projection.re()[i];
    }
  }
}
