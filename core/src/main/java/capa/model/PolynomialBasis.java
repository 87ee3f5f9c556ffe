package capa.model;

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
 * They are made by Gram-Schmidt orthogonalisation, when their degree is first asked for.
 */
public final class PolynomialBasis {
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
  private int nextRow;
  private int nextVariable;

  private PolynomialBasis(List<double[]> variables, double[] weights) {
    this.variables = variables;
    this.weights = weights;
    weighted = new double[weights.length];
    double[] ones = new double[weights.length];
    Arrays.fill(ones, 1);
    rows.add(ones);
    lastVariable.add(0);
    sizes.add(1);
  }

  /** The polynomials in the wavenumber. */
  static PolynomialBasis over(List<Double> wavenumbers) {
    double[] weights = new double[wavenumbers.size()];
    Arrays.fill(weights, 1.0 / weights.length);
    double mean = wavenumbers.stream().mapToDouble(k -> k).average().orElseThrow();
    return new PolynomialBasis(
        List.of(wavenumbers.stream().mapToDouble(k -> k - mean).toArray()), weights);
  }

  /**
   * The polynomials in the principal components of some coordinates, weighted by the squared
   * amplitudes. A component that the others determine is left out.
   */
  static PolynomialBasis in(List<double[]> coordinates, double[] amplitudes) {
    double[] weights = new double[amplitudes.length];
    RealVectors.multiply(amplitudes, amplitudes, weights);
    RealVectors.scale(weights, 1 / RealVectors.dot(amplitudes, amplitudes));
    PolynomialBasis chosen = new PolynomialBasis(List.of(), weights);
    List<double[]> centred = new ArrayList<>();
    coordinates.forEach(values -> centred.add(chosen.remainder(values.clone())));
    return chosen.withMainAxes(centred);
  }

  private PolynomialBasis withMainAxes(List<double[]> centred) {
    DMatrixRMaj spread = new DMatrixRMaj(centred.size(), centred.size());
    for (int i = 0; i < centred.size(); i++) {
      for (int j = 0; j <= i; j++) {
        spread.set(i, j, dot(centred.get(i), centred.get(j)));
        spread.set(j, i, spread.get(i, j));
      }
    }
    List<Symmetric.Eigenpair> axes = new ArrayList<>(Symmetric.eigenpairs(spread));
    axes.sort(Comparator.comparingDouble(axis -> -axis.value()));
    PolynomialBasis chosen = this;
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
        chosen = new PolynomialBasis(more, weights);
      }
    }
    return chosen;
  }

  /** The number of polynomials up to a degree. */
  public int size(int degree) {
    grow(degree, Integer.MAX_VALUE);
    return sizes.get(degree);
  }

  /** The numbers of polynomials up to each degree, as far as they are within a limit. */
  public List<Integer> sizes(int maxDegree, int most) {
    grow(maxDegree, most);
    return sizes.stream().limit(maxDegree + 1L).filter(size -> size <= most).distinct().toList();
  }

  /**
   * Multiplies each row by each variable in turn, until a degree is whole or there are too many.
   */
  private void grow(int degree, int most) {
    while (sizes.size() <= degree && rows.size() <= most) {
      if (nextRow == sizes.get(sizes.size() - 1)) {
        sizes.add(rows.size());
      } else if (nextVariable < variables.size()) {
        append(rows.get(nextRow), nextVariable++);
      } else {
        nextVariable = ++nextRow < rows.size() ? lastVariable.get(nextRow) : 0;
      }
    }
  }

  /** The values of one polynomial, whose degree must have been asked for. */
  public double[] values(int index) {
    return rows.get(index);
  }

  List<double[]> first(int count) {
    return rows.subList(0, count);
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
