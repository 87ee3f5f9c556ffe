package capa.envelope;

import capa.imaging.Samples;
import capa.matrix.ComplexMatrix;
import capa.matrix.LongRows;
import capa.matrix.RealVectors;
import capa.parallel.Work;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * All that a fit needs of the samples while its bodies stay where they are. Each body has some
 * functions of the channel: its response times each shape, and times the path's slope along each of
 * its steps. These are their inner products with each other and with the samples.
 */
final class Moments {
  /** A run of frequencies holds at least this many samples, to repay its first sines. */
  private static final int RUN_SAMPLES = 40_000;

  /**
   * One body's functions, without their phase.
   *
   * @param first the index of the first among all the bodies' functions
   * @param steps of one width each, along which the slopes are taken
   * @param meanSlopes what was taken off each slope to make it orthogonal to the response
   * @param rows each function's value in each channel
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Functions(
      int first,
      int shapes,
      List<Point> steps,
      double[] meanSlopes,
      double[] paths,
      double[][] rows) {}

  final List<Functions> functions = new ArrayList<>();

  /** The Gram matrix of all functions, at each frequency. */
  final ComplexMatrix[] grams;

  /** The functions' inner products with each row of the samples. */
  final ComplexMatrix products;

  private final Samples samples;

  /** With so many shapes for each body, which may be more than it uses. */
  Moments(Setting setting, ComplexMatrix values, List<Body> bodies, int[] shapes) {
    samples = setting.samples().with(values);
    int size = 0;
    for (int n = 0; n < bodies.size(); n++) {
      functions.add(functions(setting, bodies.get(n), shapes[n], size));
      size += functions.get(n).rows.length;
    }
    ComplexMatrix own = new ComplexMatrix(size, size);
    functions.forEach(one -> putOwn(one, own));
    own.mirrorUpperTriangle();
    grams = new ComplexMatrix[samples.frequencies()];
    Arrays.setAll(grams, f -> bodies.size() == 1 ? own : own.times(1));
    products = new ComplexMatrix(values.rows(), size);
    int runs = values.re().length < 2 * RUN_SAMPLES ? 1 : 2 * Math.max(1, grams.length / 128);
    Work.map(runs, true, run -> fill(grams.length * run / runs, grams.length * (run + 1) / runs));
  }

  private static Functions functions(Setting setting, Body body, int shapes, int first) {
    List<Point> steps = setting.sharpness().steps(body.position(), setting.free());
    double[] amplitudes = body.sight().amplitudes();
    double[][] rows = Arrays.copyOf(body.responses(shapes), shapes + steps.size());
    double energy = RealVectors.dot(amplitudes, amplitudes);
    double[] means = new double[steps.size()];
    for (int i = 0; i < means.length; i++) {
      double[] slope = body.sight().growths(steps.get(i));
      RealVectors.multiply(amplitudes, slope, slope);
      means[i] = RealVectors.dot(amplitudes, slope) / energy;
      RealVectors.addScaled(slope, -means[i], amplitudes);
      rows[shapes + i] = slope;
    }
    return new Functions(first, shapes, steps, means, body.sight().paths(), rows);
  }

  /** A body's own block is real, so two of its rows pass as the parts of one complex row. */
  private static void putOwn(Functions one, ComplexMatrix gram) {
    double[][] rows = one.rows;
    for (int p = 0; p < rows.length; p += 2) {
      int next = Math.min(p + 1, rows.length - 1);
      ComplexMatrix sums =
          LongRows.dots(
              Arrays.copyOfRange(rows, p, rows.length),
              new ComplexMatrix(1, rows[p].length, rows[p], rows[next]));
      int at = (one.first + p) * (gram.columns() + 1);
      System.arraycopy(sums.re(), 0, gram.re(), at, sums.columns());
      System.arraycopy(sums.im(), 0, gram.re(), at + (next - p) * gram.columns(), sums.columns());
    }
  }

  private int fill(int from, int to) {
    double[] k = samples.wavenumbers();
    List<Phases> phases = functions.stream().map(one -> new Phases(one.paths, k[from])).toList();
    ComplexMatrix turned = new ComplexMatrix(1, samples.channels().count());
    ComplexMatrix scaled = new ComplexMatrix(1, turned.columns());
    for (int f = from; f < to; f++) {
      Work.checkCancelled();
      for (int n = 0; n < functions.size(); n++) {
        Functions one = functions.get(n);
        ComplexMatrix phase = phases.get(n).at(k[f]);
        for (int row = f * samples.snapshots(); row < (f + 1) * samples.snapshots(); row++) {
          LongRows.multiplyConjugate(phase, samples.values(), row, turned);
          products.setBlock(row, one.first, LongRows.dots(one.rows, turned));
        }
        for (int m = 0; m < n; m++) {
          LongRows.multiplyConjugate(phases.get(m).at(k[f]), phase, 0, turned);
          Functions other = functions.get(m);
          for (int p = 0; p < other.rows.length; p++) {
            RealVectors.multiply(other.rows[p], turned.re(), scaled.re());
            RealVectors.multiply(other.rows[p], turned.im(), scaled.im());
            grams[f].setBlock(other.first + p, one.first, LongRows.dots(one.rows, scaled));
          }
        }
      }
      if (functions.size() > 1) {
        grams[f].mirrorUpperTriangle();
      }
    }
    return to;
  }
}
