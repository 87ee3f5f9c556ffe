package capa.envelope;

import capa.imaging.Channels;
import capa.imaging.Samples;
import capa.matrix.ComplexMatrix;
import capa.matrix.RealProduct;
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
   * @param table a row for each channel, {@code width} long
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Functions(
      int first,
      int shapes,
      List<Point> steps,
      double[] meanSlopes,
      double[] paths,
      double[] table,
      int width) {
    int count() {
      return shapes + steps.size();
    }
  }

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
      size += functions.get(n).count();
    }
    ComplexMatrix own = new ComplexMatrix(size, size);
    double[] ones = new double[samples.channels().count()];
    Arrays.fill(ones, 1);
    functions.forEach(one -> put(weighted(one, ones, one), one, one, own.re(), 1, own.columns()));
    grams = new ComplexMatrix[samples.frequencies()];
    Arrays.setAll(grams, f -> bodies.size() == 1 ? own : own.times(1));
    products = new ComplexMatrix(values.rows(), size);
    int runs = Math.max(1, Math.min(samples.frequencies() / 16, values.re().length / RUN_SAMPLES));
    Work.map(runs, true, run -> fill(grams.length * run / runs, grams.length * (run + 1) / runs));
  }

  private Functions functions(Setting setting, Body body, int shapes, int first) {
    Channels channels = samples.channels();
    List<Point> steps = setting.sharpness().steps(body.position(), setting.free());
    int width =
        (shapes + steps.size() + RealProduct.LANES - 1) / RealProduct.LANES * RealProduct.LANES;
    double[] table = new double[channels.count() * width];
    double[] paths = new double[channels.count()];
    double[] means = new double[steps.size()];
    double energy = 0;
    for (int c = 0; c < paths.length; c++) {
      paths[c] = channels.path(c, body.position());
      double amplitude = channels.amplitude(c, body.position());
      Point slope = channels.slope(c, body.position());
      for (int p = 0; p < shapes; p++) {
        table[c * width + p] = amplitude * body.shapes().row(p)[c];
      }
      for (int i = 0; i < means.length; i++) {
        table[c * width + shapes + i] = amplitude * slope.dot(steps.get(i));
        means[i] += amplitude * table[c * width + shapes + i];
      }
      energy += amplitude * amplitude;
    }
    for (int i = 0; i < means.length; i++) {
      means[i] /= energy;
      for (int c = 0; c < paths.length; c++) {
        table[c * width + shapes + i] -= means[i] * table[c * width];
      }
    }
    return new Functions(first, shapes, steps, means, paths, table, width);
  }

  private int fill(int from, int to) {
    List<Phases> phases = functions.stream().map(one -> new Phases(one.paths)).toList();
    int count = samples.channels().count();
    int snapshots = samples.snapshots();
    double[] turned = new double[2 * snapshots * count];
    for (int f = from; f < to; f++) {
      Work.checkCancelled();
      for (int n = 0; n < functions.size(); n++) {
        Functions one = functions.get(n);
        phases.get(n).moveTo(samples.wavenumbers()[f]);
        for (int l = 0; l < snapshots; l++) {
          int start = (f * snapshots + l) * count;
          unturn(phases.get(n), samples.values().re(), samples.values().im(), start, turned, l);
        }
        double[] sums = RealProduct.of(turned, one.table, 2 * snapshots, count, one.width);
        for (int l = 0; l < snapshots; l++) {
          int at = (f * snapshots + l) * products.columns() + one.first;
          System.arraycopy(sums, 2 * l * one.width, products.re(), at, one.count());
          System.arraycopy(sums, (2 * l + 1) * one.width, products.im(), at, one.count());
        }
        for (int m = 0; m < n; m++) {
          unturn(phases.get(m), phases.get(n).re, phases.get(n).im, 0, turned, 0);
          cross(functions.get(m), turned, one, grams[f]);
        }
      }
    }
    return to;
  }

  /**
   * Writes some values times the phases' conjugates, as a row of real parts and one of imaginary.
   */
  private static void unturn(
      Phases phases, double[] re, double[] im, int start, double[] into, int pair) {
    int count = phases.re.length;
    for (int c = 0; c < count; c++) {
      into[2 * pair * count + c] = phases.re[c] * re[start + c] + phases.im[c] * im[start + c];
      into[(2 * pair + 1) * count + c] =
          phases.re[c] * im[start + c] - phases.im[c] * re[start + c];
    }
  }

  private static void cross(Functions left, double[] turned, Functions right, ComplexMatrix gram) {
    int count = left.paths.length;
    put(weighted(left, turned, right), left, right, gram.re(), 1, gram.columns());
    double[] imaginary = Arrays.copyOfRange(turned, count, 2 * count);
    put(weighted(left, imaginary, right), left, right, gram.im(), -1, gram.columns());
  }

  /** The sums over the channels of each left function, a weight and each right function. */
  private static double[] weighted(Functions left, double[] weights, Functions right) {
    int count = left.paths.length;
    double[] scaled = new double[left.count() * count];
    for (int p = 0; p < left.count(); p++) {
      for (int c = 0; c < count; c++) {
        scaled[p * count + c] = left.table[c * left.width + p] * weights[c];
      }
    }
    return RealProduct.of(scaled, right.table, left.count(), count, right.width);
  }

  /** Writes a block of one part of a Gram matrix, and its mirror image times a sign. */
  private static void put(
      double[] block, Functions left, Functions right, double[] part, int mirror, int size) {
    for (int p = 0; p < left.count(); p++) {
      for (int q = 0; q < right.count(); q++) {
        part[(right.first + q) * size + left.first + p] = mirror * block[p * right.width + q];
        part[(left.first + p) * size + right.first + q] = block[p * right.width + q];
      }
    }
  }
}
