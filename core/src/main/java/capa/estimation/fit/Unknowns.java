package capa.estimation.fit;

import capa.matrix.ComplexMatrix;
import capa.model.Envelope;
import capa.model.Parameters;
import capa.model.Scatterer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The columns of a fit's Jacobian, and the real unknowns that they stand for.
 *
 * <p>The columns begin with each target's rows of {@link Parameters}: its response, whose gain is
 * projected out, and its derivatives. A column for each coefficient of each envelope follows. The
 * real unknowns are those of the derivatives, and then the two parts of each coefficient.
 */
final class Unknowns {
  /**
   * One coefficient of an envelope.
   *
   * @param function the index of its function among the {@link SteeringVectors}
   * @param spectrum the factor by which that function is multiplied at each frequency
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Term(int target, int function, double[] spectrum) {}

  private final Parameters parameters;
  private final int targets;
  private final List<Term> terms = new ArrayList<>();

  /** For each function after the targets' own, the target that it belongs to. */
  private final List<Integer> functionOwners = new ArrayList<>();

  Unknowns(Parameters parameters, List<Scatterer> scatterers) {
    this.parameters = parameters;
    targets = scatterers.size();
    for (int n = 0; n < targets; n++) {
      Envelope envelope = scatterers.get(n).envelope();
      if (envelope != null) {
        int columns = envelope.coefficients().columns();
        int all = envelope.coefficients().re().length;
        for (int i = all - envelope.termCount(parameters.isCoherent()); i < all; i++) {
          terms.add(
              new Term(
                  n,
                  pointColumns() + functionOwners.size() + i / columns,
                  envelope.spectral().values(i % columns)));
        }
        functionOwners.addAll(Collections.nCopies(envelope.coefficients().rows(), n));
      }
    }
  }

  int pointColumns() {
    return targets * parameters.rows();
  }

  /** The number of real unknowns that belong to derivatives. */
  int derivatives() {
    return targets * parameters.derivatives();
  }

  int count() {
    return derivatives() + 2 * terms.size();
  }

  int[] responseColumns() {
    return parameters.responseRows(targets);
  }

  /** The columns of the derivatives and of the coefficients. */
  int[] otherColumns() {
    return IntStream.concat(
            Arrays.stream(parameters.derivativeRows(targets)),
            IntStream.range(pointColumns(), columns()))
        .toArray();
  }

  /** The target of each of the {@link #otherColumns}. */
  int[] owners() {
    return IntStream.concat(
            IntStream.range(0, derivatives()).map(i -> i / parameters.derivatives()),
            terms.stream().mapToInt(Term::target))
        .toArray();
  }

  /** The index among the {@link #otherColumns} of a real unknown. */
  int columnOf(int unknown) {
    return unknown < derivatives() ? unknown : derivatives() + (unknown - derivatives()) / 2;
  }

  /** Whether a real unknown is the imaginary part of a coefficient. */
  boolean isImaginary(int unknown) {
    return unknown >= derivatives() && (unknown - derivatives()) % 2 == 1;
  }

  /**
   * The illumination h, with a further column for each function of an envelope: its target's own.
   */
  ComplexMatrix extended(ComplexMatrix h) {
    if (functionOwners.isEmpty()) {
      return h;
    }
    return h.select(
        IntStream.range(0, h.rows()).toArray(),
        IntStream.concat(
                IntStream.range(0, h.columns()),
                functionOwners.stream().mapToInt(n -> n * parameters.rows()))
            .toArray());
  }

  /** Turns a matrix with a column for each function into one with the Jacobian's columns. */
  ComplexMatrix inColumns(ComplexMatrix functions, int frequency) {
    if (functionOwners.isEmpty()) {
      return functions;
    }
    ComplexMatrix result = new ComplexMatrix(functions.rows(), columns());
    result.setBlock(0, 0, functions.block(0, functions.rows(), 0, pointColumns()));
    for (int t = 0; t < terms.size(); t++) {
      double factor = terms.get(t).spectrum[frequency];
      for (int row = 0, from = terms.get(t).function, to = pointColumns() + t;
          row < functions.rows();
          row++, from += functions.columns(), to += result.columns()) {
        result.re()[to] = factor * functions.re()[from];
        result.im()[to] = factor * functions.im()[from];
      }
    }
    return result;
  }

  /** The number of the Jacobian's columns. */
  int columns() {
    return pointColumns() + terms.size();
  }

  /** Turns both sides of a Gram matrix likewise, and adds it to the upper triangle of a sum. */
  void addGram(ComplexMatrix gram, int frequency, ComplexMatrix sum) {
    ComplexMatrix wide = inColumns(gram, frequency);
    int width = columns();
    for (int row = 0; row < width; row++) {
      Term term = row < pointColumns() ? null : terms.get(row - pointColumns());
      int from = (term == null ? row : term.function) * width + row;
      double factor = term == null ? 1 : term.spectrum[frequency];
      addRun(wide.re(), from, factor, sum.re(), row * width + row, width - row);
      addRun(wide.im(), from, factor, sum.im(), row * width + row, width - row);
    }
  }

  private static void addRun(
      double[] values, int from, double factor, double[] sums, int to, int count) {
    for (int i = 0; i < count; i++) {
      sums[to + i] += factor * values[from + i];
    }
  }
}
