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
 * Searches the phases that a few bits can set. It rounds good continuous phases at several common
 * turns, and then steps places to a neighbouring phase for as long as the trace falls. A small
 * array also gets random kicks out of each minimum.
 */
final class Quantiser {

  /** A common turn leaves the trace alone, but changes how the phases round. */
  private static final int TURNS = 12;

  /**
   * Up to so many places are each tried; with more, one place matters so little that the gradient
   * can choose, for runs of them at once.
   */
  private static final int MAX_TRIED = 600;

  /** The share of a small array's phases that a kick moves. */
  private static final double KICK = 0.08;

  private final Objective trace;
  private final Controls controls;
  private final int snapshots;
  private final Complex[] levels;
  private final Draws draws = new Draws(0, Draws.Purpose.STARTS);
  private long evaluationsLeft;

  /**
   * Each place's level, snapshot after snapshot, with the coordinates, value and gradient that they
   * give.
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Setting(int[] levels, double[] coordinates, double value, double[] gradient) {}

  Quantiser(PhaseTrace objective, int bits, long evaluations) {
    trace = objective.trace();
    controls = objective.controls();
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

  /** The nearest of so many levels to each value's phase plus a share of one level. */
  static int[] rounded(ComplexMatrix values, int count, double turn) {
    int[] rounded = new int[values.re().length];
    Arrays.setAll(
        rounded,
        i ->
            Math.floorMod(
                Math.round(
                    StrictMath.atan2(values.im()[i], values.re()[i]) / (2 * Math.PI) * count
                        + turn),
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
                    IntStream.range(0, TURNS)
                        .mapToObj(i -> setting(rounded(values, levels.length, (double) i / TURNS))))
            .sorted(lowestFirst)
            .toList();
    boolean small = starts.get(0).levels.length <= MAX_TRIED;
    long forKicks = small ? evaluationsLeft / 2 : 0;
    Setting best = descend(starts.get(0));
    for (int i = 1; i < (small ? starts.size() : 3) && evaluationsLeft > forKicks; i++) {
      best = Collections.min(List.of(best, descend(starts.get(i))), lowestFirst);
    }
    while (small && evaluationsLeft > 0) {
      int[] kicked = best.levels.clone();
      for (int i = 0; i < Math.max(2, KICK * kicked.length); i++) {
        int place = (int) (draws.uniform() * kicked.length);
        kicked[place] = neighbour(kicked[place], draws.uniform() < 0.5 ? -1 : 1);
      }
      best = Collections.min(List.of(best, descend(setting(kicked))), lowestFirst);
    }
    return best;
  }

  ComplexMatrix values(int[] chosen) {
    ComplexMatrix values = new ComplexMatrix(snapshots, controls.count());
    for (int i = 0; i < chosen.length; i++) {
      values.set(0, i, levels[chosen[i]].times(controls.radii()[i % controls.count()]));
    }
    return values;
  }

  private Setting setting(int[] chosen) {
    return evaluated(chosen, Packing.pack(values(chosen).times(controls.projection())));
  }

  private Setting evaluated(int[] chosen, double[] coordinates) {
    evaluationsLeft--;
    double[] gradient = new double[coordinates.length];
    return new Setting(chosen, coordinates, trace.evaluate(coordinates, gradient), gradient);
  }

  private Setting descend(Setting start) {
    Setting now = new Setting(start.levels.clone(), start.coordinates, start.value, start.gradient);
    int places = now.levels.length;
    int run = (places + MAX_TRIED - 1) / MAX_TRIED;
    double before;
    do {
      Work.checkCancelled();
      before = now.value;
      for (int first = 0; first < places && evaluationsLeft > 0; first += run) {
        now = stepped(now, first, Math.min(places, first + run), run == 1);
      }
      // A sweep that gains under 0.01 % is the last.
    } while (now.value < before - 1e-4);
    return now;
  }

  /**
   * The setting with a run of places stepped downhill, if that lowers the trace. Its levels are
   * changed in place.
   */
  private Setting stepped(Setting from, int first, int end, boolean insist) {
    double[] coordinates = from.coordinates.clone();
    int[] next = Arrays.copyOfRange(from.levels, first, end);
    boolean moved = false;
    for (int place = first; place < end; place++) {
      int level = from.levels[place];
      Complex slope = slope(from.gradient, place);
      int step = rise(slope, level, 1) < rise(slope, level, -1) ? 1 : -1;
      if (insist || rise(slope, level, step) < 0) {
        next[place - first] = neighbour(level, step);
        add(coordinates, place, levels[next[place - first]].minus(levels[level]));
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

  private double rise(Complex slope, int level, int step) {
    return slope.conjugate().times(levels[neighbour(level, step)].minus(levels[level])).re();
  }

  /** The gradient in one place's value. */
  private Complex slope(double[] gradient, int place) {
    ComplexMatrix projection = controls.projection();
    int rank = projection.columns();
    double re = 0;
    double im = 0;
    for (int c = place / controls.count() * rank,
            i = place % controls.count() * rank,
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

  private void add(double[] coordinates, int place, Complex change) {
    ComplexMatrix projection = controls.projection();
    int rank = projection.columns();
    Complex scaled = change.times(controls.radii()[place % controls.count()]);
    for (int c = place / controls.count() * rank,
            i = place % controls.count() * rank,
            end = i + rank;
        i < end;
        c++, i++) {
      coordinates[c] += scaled.re() * projection.re()[i] - scaled.im() * projection.im()[i];
      coordinates[coordinates.length / 2 + c] +=
          scaled.re() * projection.im()[i] + scaled.im() * projection.re()[i];
    }
  }
}
