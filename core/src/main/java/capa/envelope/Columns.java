package capa.envelope;

import capa.imaging.Samples;
import capa.matrix.ComplexMatrix;
import capa.scene.Complex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The ways in which a fit's echo can change, other than by its gains, with their inner products.
 * Each is one of the {@link Moments}' functions times a body's gain and a function of frequency.
 * First come the terms of all envelopes; then, for each body, its slopes and a delay.
 */
final class Columns {
  /** The factor is real, and is multiplied by −j where the column {@code turns} the phase. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Column(int body, int function, double[] factor, boolean turns) {}

  /** How many belong to the envelopes. */
  final int terms;

  final ComplexMatrix gram;

  /** The Gram matrix of what the gains cannot imitate. */
  final ComplexMatrix reduced;

  /** The inner products with what the fit leaves, as one row. */
  private final ComplexMatrix pull;

  private final GroupFit fit;

  private final List<Column> columns = new ArrayList<>();

  Columns(GroupFit fit) {
    Samples samples = fit.setting.samples();
    this.fit = fit;
    int count = fit.bodies.size();
    IntStream.range(0, count).forEach(this::listTerms);
    terms = columns.size();
    IntStream.range(0, count).forEach(this::listMoves);
    int size = columns.size();

    pull = new ComplexMatrix(1, size);
    ComplexMatrix[] crossed = new ComplexMatrix[samples.sets()];
    Arrays.setAll(crossed, set -> new ComplexMatrix(count, size));
    ComplexMatrix factors = new ComplexMatrix(samples.values().rows(), size);
    for (int row = 0; row < factors.rows(); row++) {
      addRow(row, factors, crossed[samples.setOf(row)]);
    }
    gram = gram(factors);
    ComplexMatrix imitated = new ComplexMatrix(samples.sets() * count, size);
    for (int set = 0; set < crossed.length; set++) {
      imitated.setBlock(set * count, 0, fit.whiteners[set].adjoint().times(crossed[set]));
    }
    reduced = gram.plus(-1, imitated.adjoint().times(imitated));
  }

  /** The indices, in a body's envelope, of its unknown terms. */
  static int[] terms(Body body, boolean coherent) {
    int all = body.envelope().re().length;
    return IntStream.range(all - body.terms(coherent), all).toArray();
  }

  private void listTerms(int n) {
    Samples samples = fit.setting.samples();
    Moments.Functions functions = fit.moments.functions.get(n);
    int tones = fit.bodies.get(n).envelope().columns();
    for (int term : terms(fit.bodies.get(n), samples.coherent())) {
      columns.add(
          new Column(
              n, functions.first() + term / tones, fit.setting.tones().row(term % tones), false));
    }
  }

  private void listMoves(int n) {
    Samples samples = fit.setting.samples();
    Moments.Functions functions = fit.moments.functions.get(n);
    for (int i = 0; i < functions.steps().size(); i++) {
      columns.add(
          new Column(n, functions.first() + functions.shapes() + i, samples.wavenumbers(), true));
    }
    double mean = samples.meanWavenumber();
    double[] offsets =
        Arrays.stream(samples.wavenumbers()).map(k -> samples.coherent() ? k - mean : 0).toArray();
    columns.add(new Column(n, functions.first(), offsets, true));
  }

  /** The real part of a Gram matrix of the columns, over the real unknowns of a {@link Step}. */
  double[][] real(ComplexMatrix products) {
    int size = columns.size();
    double[][] rows = new double[2 * size][];
    for (int u = 0; u < size; u++) {
      double[] re = Arrays.copyOfRange(products.re(), u * size, (u + 1) * size);
      double[] im = Arrays.copyOfRange(products.im(), u * size, (u + 1) * size);
      rows[2 * u] = real(re, im, -1);
      rows[2 * u + 1] = real(im, re, 1);
    }
    double[][] matrix = Arrays.copyOf(rows, rows[0].length);
    int at = 2 * terms;
    int column = terms;
    for (Moments.Functions functions : fit.moments.functions) {
      double[] delay = rows[2 * (column + functions.steps().size())];
      for (double mean : functions.meanSlopes()) {
        double[] slope = rows[2 * column++];
        matrix[at++] =
            IntStream.range(0, slope.length).mapToDouble(v -> slope[v] + mean * delay[v]).toArray();
      }
      column++;
    }
    return matrix;
  }

  double[] realPull() {
    return real(pull.re(), pull.im(), 1);
  }

  /** A term has two unknowns. A move is a slope and, in a coherent band, the mean slope's delay. */
  private double[] real(double[] first, double[] second, int sign) {
    double[] row = new double[2 * terms + fit.bodies.size() * fit.setting.free().size()];
    for (int u = 0; u < terms; u++) {
      row[2 * u] = first[u];
      row[2 * u + 1] = sign * second[u];
    }
    int at = 2 * terms;
    int column = terms;
    for (Moments.Functions functions : fit.moments.functions) {
      double delay = first[column + functions.steps().size()];
      for (double mean : functions.meanSlopes()) {
        row[at++] = first[column++] + mean * delay;
      }
      column++;
    }
    return row;
  }

  /** Fills in one row of the columns' factors, and adds what follows from it. */
  private void addRow(int row, ComplexMatrix factors, ComplexMatrix crossed) {
    int f = row / fit.setting.samples().snapshots();
    for (int u = 0; u < columns.size(); u++) {
      Column column = columns.get(u);
      Complex value = fit.gain(column.body, row).times(column.factor[f]);
      value = column.turns ? new Complex(value.im(), -value.re()) : value;
      factors.set(row, u, value);
      pull.set(
          0, u, pull.get(0, u).plus(value.conjugate().times(fit.left.get(row, column.function))));
      for (int n = 0; n < fit.bodies.size(); n++) {
        Complex overlap = fit.overlaps[f].get(column.function, n).conjugate();
        crossed.set(n, u, crossed.get(n, u).plus(overlap.times(value)));
      }
    }
  }

  private ComplexMatrix gram(ComplexMatrix factors) {
    int size = columns.size();
    int[] functions = columns.stream().mapToInt(Column::function).toArray();
    // One body's functions have the same inner products at every frequency.
    int rows = fit.bodies.size() == 1 ? factors.rows() : fit.setting.samples().snapshots();
    ComplexMatrix sum = new ComplexMatrix(size, size);
    for (int row = 0; row < factors.rows(); row += rows) {
      ComplexMatrix part = factors.block(row, rows, 0, size);
      addProducts(part.adjoint().times(part), fit.moments.grams[row / rows], functions, sum);
    }
    sum.mirrorUpperTriangle();
    return sum;
  }

  private static void addProducts(
      ComplexMatrix outer, ComplexMatrix inner, int[] functions, ComplexMatrix sum) {
    for (int u = 0; u < functions.length; u++) {
      int line = functions[u] * inner.columns();
      for (int v = u, at = u * functions.length + u; v < functions.length; v++, at++) {
        double re = inner.re()[line + functions[v]];
        double im = inner.im()[line + functions[v]];
        sum.re()[at] += outer.re()[at] * re - outer.im()[at] * im;
        sum.im()[at] += outer.re()[at] * im + outer.im()[at] * re;
      }
    }
  }
}
