package capa.matrix;

/**
 * The largest eigenvalue of a Hermitian matrix, by Householder's reduction to a tridiagonal one and
 * bisection on its Sturm sequence (Golub and Van Loan, Matrix Computations, sections 8.3.1 and
 * 8.4.1).
 */
public final class Hermitian {
  private final int size;

  /** Only the lower triangle is used. */
  private final ComplexMatrix matrix;

  /** The squared magnitude of the tridiagonal matrix's entry left of each diagonal one. */
  private final double[] couplings;

  private Hermitian(ComplexMatrix matrix) {
    this.matrix = matrix;
    size = matrix.rows();
    couplings = new double[size];
  }

  /** The largest eigenvalue of a matrix's Hermitian part. */
  public static double largestEigenvalue(ComplexMatrix matrix) {
    ComplexMatrix doubled = matrix.plus(1, matrix.adjoint());
    double largest = 0;
    for (int i = 0; i < doubled.re().length; i++) {
      largest = Math.max(largest, Math.abs(doubled.re()[i]) + Math.abs(doubled.im()[i]));
    }
    if (!Double.isFinite(largest)) {
      throw new ArithmeticException("an eigenvalue problem has entries that are not finite");
    }
    if (largest < Double.MIN_NORMAL) {
      return 0;
    }
    // The scaling keeps every square within range, and every eigenvalue within the size.
    Hermitian scaled = new Hermitian(doubled.times(1 / largest));
    for (int row = scaled.size - 1; row > 0; row--) {
      scaled.reflect(row);
    }
    return scaled.bisect() * largest / 2;
  }

  /**
   * Reflects the rows and columns before one row, so that it keeps one entry left of its diagonal.
   */
  private void reflect(int row) {
    double[] re = new double[row];
    double[] im = new double[row];
    for (int j = 0; j < row; j++) {
      re[j] = matrix.re()[row * size + j];
      im[j] = -matrix.im()[row * size + j];
    }
    couplings[row] = RealVectors.dot(re, re) + RealVectors.dot(im, im);
    if (couplings[row] < 1e-100) {
      return;
    }
    double norm = Math.sqrt(couplings[row]);
    double last = Math.sqrt(re[row - 1] * re[row - 1] + im[row - 1] * im[row - 1]);
    re[row - 1] += last > 1e-100 ? norm * re[row - 1] / last : norm;
    im[row - 1] += last > 1e-100 ? norm * im[row - 1] / last : 0;
    // With this scale the reflection is I − v vᴴ.
    double scale = 1 / Math.sqrt(norm * (norm + last));
    RealVectors.scale(re, scale);
    RealVectors.scale(im, scale);
    double[] productRe = new double[row];
    double[] productIm = new double[row];
    for (int i = 0; i < row; i++) {
      addProduct(i, re, im, productRe, productIm);
    }
    double along = (RealVectors.dot(re, productRe) + RealVectors.dot(im, productIm)) / 2;
    RealVectors.addScaled(productRe, -along, re);
    RealVectors.addScaled(productIm, -along, im);
    for (int i = 0; i < row; i++) {
      update(i, re, im, productRe, productIm);
    }
  }

  /** Adds what row i and its mirror image give to the product w = A v. */
  private void addProduct(int i, double[] vr, double[] vi, double[] wr, double[] wi) {
    double[] re = matrix.re();
    double[] im = matrix.im();
    int first = i * size;
    double ownRe = vr[i];
    double ownIm = vi[i];
    double sumRe = re[first + i] * ownRe;
    double sumIm = re[first + i] * ownIm;
    for (int j = 0; j < i; j++) {
      double a = re[first + j];
      double b = im[first + j];
      sumRe += a * vr[j] - b * vi[j];
      sumIm += a * vi[j] + b * vr[j];
      wr[j] += a * ownRe + b * ownIm;
      wi[j] += a * ownIm - b * ownRe;
    }
    wr[i] += sumRe;
    wi[i] += sumIm;
  }

  /** Subtracts row i of v wᴴ + w vᴴ. */
  private void update(int i, double[] vr, double[] vi, double[] wr, double[] wi) {
    double[] re = matrix.re();
    double[] im = matrix.im();
    double a = vr[i];
    double b = vi[i];
    double c = wr[i];
    double d = wi[i];
    for (int j = 0; j <= i; j++) {
      re[i * size + j] -= (a * wr[j] + b * wi[j]) + (c * vr[j] + d * vi[j]);
      im[i * size + j] -= (b * wr[j] - a * wi[j]) + (d * vr[j] - c * vi[j]);
    }
  }

  /** The upper end of an interval round the eigenvalue, once that is as narrow as the rounding. */
  private double bisect() {
    double low = -size;
    double high = size;
    while (high - low > 0x1p-51 * Math.max(1, Math.abs(high))) {
      double middle = (low + high) / 2;
      if (exceedsAll(middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  /** A shift exceeds every eigenvalue if all pivots of the shift less the matrix are positive. */
  private boolean exceedsAll(double shift) {
    double pivot = 1;
    for (int i = 0; i < size && pivot > 0; i++) {
      pivot = shift - matrix.re()[i * size + i] - couplings[i] / pivot;
    }
    return pivot > 0;
  }
}
