package capa.envelope;

import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import capa.matrix.Symmetric;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * Polynomials in some variables, as their values at a list of places, lowest degree first. Under
 * the places' weights they are orthogonal with a mean square of 1, and the first is the constant 1.
 * Those of a degree are made when they are first asked for.
 */
final class Polynomials {
  /** A product that is no more than this share new is a sum of the earlier ones. */
  private static final double INDEPENDENT = 1e-6;

  /** A direction is a variable of its own if this share of it is not a quadratic in the others. */
  private static final double OWN_SHARE = 0.1;

  /**
   * A direction that varies this much less, in variance, than the widest does not shape an echo.
   */
  private static final double FLAT = 1e-3;

  private final List<double[]> variables;
  private final double[] weights;
  private final double[] weighted;
  private final List<double[]> rows = new ArrayList<>();

  /** For each row, the last variable that was multiplied into it. */
  private final List<Integer> lastVariable = new ArrayList<>();

  private final List<Integer> sizes = new ArrayList<>();

  private Polynomials(List<double[]> variables, double[] weights) {
    this.variables = variables;
    this.weights = weights;
    weighted = new double[weights.length];
    double[] ones = new double[weights.length];
    Arrays.fill(ones, 1);
    rows.add(ones);
    lastVariable.add(0);
    sizes.add(1);
  }

  /** In the frequency. */
  static Polynomials over(double[] wavenumbers) {
    double[] weights = new double[wavenumbers.length];
    Arrays.fill(weights, 1.0 / weights.length);
    double mean = Arrays.stream(wavenumbers).average().orElseThrow();
    return new Polynomials(
        List.of(Arrays.stream(wavenumbers).map(k -> k - mean).toArray()), weights);
  }

  /** In those main axes of some coordinates along which they vary freely. */
  static Polynomials in(List<double[]> coordinates, double[] amplitudes) {
    double[] weights = new double[amplitudes.length];
    RealVectors.multiply(amplitudes, amplitudes, weights);
    RealVectors.scale(weights, 1 / RealVectors.dot(amplitudes, amplitudes));
    Polynomials chosen = new Polynomials(List.of(), weights);
    List<double[]> centred = new ArrayList<>();
    coordinates.forEach(values -> centred.add(chosen.remainder(values.clone())));
    return chosen.withMainAxes(centred);
  }

  private Polynomials withMainAxes(List<double[]> centred) {
    DMatrixRMaj spread = new DMatrixRMaj(centred.size(), centred.size());
    for (int i = 0; i < centred.size(); i++) {
      for (int j = 0; j <= i; j++) {
        spread.set(i, j, dot(centred.get(i), centred.get(j)));
        spread.set(j, i, spread.get(i, j));
      }
    }
    List<Symmetric.Eigenpair> axes = new ArrayList<>(Symmetric.eigenpairs(spread));
    axes.sort(Comparator.comparingDouble(axis -> -axis.value()));
    Polynomials chosen = this;
    for (Symmetric.Eigenpair axis : axes) {
      if (!(axis.value() > Math.max(FLAT * axes.get(0).value(), INDEPENDENT * INDEPENDENT))) {
        break;
      }
      double[] variable = new double[weights.length];
      for (int i = 0; i < centred.size(); i++) {
        RealVectors.addScaled(variable, axis.vector()[i] / Math.sqrt(axis.value()), centred.get(i));
      }
      chosen.size(2);
      double[] own = chosen.remainder(variable.clone());
      if (dot(own, own) > OWN_SHARE) {
        List<double[]> more = new ArrayList<>(chosen.variables);
        more.add(variable);
        chosen = new Polynomials(more, weights);
      }
    }
    return chosen;
  }

  /** How many there are up to a degree. */
  int size(int degree) {
    while (sizes.size() <= degree) {
      int from = sizes.size() == 1 ? 0 : sizes.get(sizes.size() - 2);
      int to = rows.size();
      for (int row = from; row < to; row++) {
        for (int variable = lastVariable.get(row); variable < variables.size(); variable++) {
          append(rows.get(row), variable);
        }
      }
      sizes.add(rows.size());
    }
    return sizes.get(degree);
  }

  /** The highest degree, up to {@code most}, that is sure to have at most so many polynomials. */
  int degreeWithin(int most, int terms) {
    int degree = 0;
    while (degree < most
        && size(degree) + (size(degree) - (degree == 0 ? 0 : size(degree - 1))) <= terms
        && size(degree + 1) <= terms
        && size(degree + 1) > size(degree)) {
      degree++;
    }
    return degree;
  }

  double[] row(int index) {
    return rows.get(index);
  }

  /** The first polynomials, a row each. */
  ComplexMatrix first(int count) {
    size(count - 1);
    ComplexMatrix values = new ComplexMatrix(count, weights.length);
    for (int p = 0; p < count; p++) {
      System.arraycopy(rows.get(p), 0, values.re(), p * weights.length, weights.length);
    }
    return values;
  }

  private void append(double[] row, int variable) {
    double[] factor = variables.get(variable);
    double[] product = new double[row.length];
    RealVectors.multiply(row, factor, product);
    double before = dot(product, product);
    double after = dot(remainder(product), product);
    if (after > INDEPENDENT * before) {
      RealVectors.scale(product, 1 / Math.sqrt(after));
      rows.add(product);
      lastVariable.add(variable);
    }
  }

  /** Takes from some values their parts along the polynomials so far. */
  private double[] remainder(double[] values) {
    for (double[] row : rows) {
      RealVectors.addScaled(values, -dot(row, values), row);
    }
    return values;
  }

  private double dot(double[] one, double[] other) {
    RealVectors.multiply(weights, one, weighted);
    return RealVectors.dot(weighted, other);
  }
}
