package capa.design;

import capa.bound.Projection;
import capa.manifold.Objective;
import capa.matrix.ComplexMatrix;
import capa.matrix.SquaredInverse;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * ln tr [Re{H ⊙ β*βᵀ}]⁻¹, the objective for one snapshot at known positions: one 3N × 3N inverse.
 */
final class OneSnapshotTrace implements Objective {
  private final int targets;
  private final int rank;
  private final ComplexMatrix echoes;
  private final ComplexMatrix remainder;
  private final SquaredInverse inverse;
  private final ComplexMatrix amplitudes;
  private final ComplexMatrix slopes;

  OneSnapshotTrace(Problem problem) {
    targets = problem.targetCount();
    rank = problem.rank();
    echoes =
        problem
            .delivered()
            .select(IntStream.range(0, rank).toArray(), Projection.valueRows(targets))
            .transpose();
    remainder = Projection.of(problem.receiveGrams().get(0)).remainder();
    inverse = new SquaredInverse(3 * targets);
    amplitudes = new ComplexMatrix(1, targets);
    slopes = new ComplexMatrix(1, targets);
  }

  @Override
  public double evaluate(double[] point, double[] gradient) {
    illuminate(point);
    assemble();
    double trace = inverse.solve(0);
    if (!Double.isFinite(trace)) {
      return Double.POSITIVE_INFINITY;
    }
    differentiate();
    Arrays.fill(gradient, 0);
    for (int n = 0; n < targets; n++) {
      double re = -2 / trace * slopes.re()[n];
      double im = -2 / trace * slopes.im()[n];
      for (int c = 0; c < rank; c++) {
        gradient[c] += echoes.re()[n * rank + c] * re + echoes.im()[n * rank + c] * im;
        gradient[rank + c] += echoes.re()[n * rank + c] * im - echoes.im()[n * rank + c] * re;
      }
    }
    return StrictMath.log(trace);
  }

  private void illuminate(double[] point) {
    for (int n = 0; n < targets; n++) {
      double re = 0;
      double im = 0;
      for (int c = 0; c < rank; c++) {
        re += echoes.re()[n * rank + c] * point[c] - echoes.im()[n * rank + c] * point[rank + c];
        im += echoes.re()[n * rank + c] * point[rank + c] + echoes.im()[n * rank + c] * point[c];
      }
      amplitudes.re()[n] = re;
      amplitudes.im()[n] = im;
    }
  }

  private void assemble() {
    double[] re = amplitudes.re();
    double[] im = amplitudes.im();
    double[] hr = remainder.re();
    double[] hi = remainder.im();
    for (int i = 0; i < 3 * targets; i++) {
      double[] row = inverse.row(i);
      int m = i / 3;
      for (int n = 0; n <= m; n++) {
        double outerRe = re[m] * re[n] + im[m] * im[n];
        double outerIm = re[m] * im[n] - im[m] * re[n];
        int entry = 3 * (i * targets + n);
        row[3 * n] = hr[entry] * outerRe - hi[entry] * outerIm;
        row[3 * n + 1] = hr[entry + 1] * outerRe - hi[entry + 1] * outerIm;
        row[3 * n + 2] = hr[entry + 2] * outerRe - hi[entry + 2] * outerIm;
      }
    }
  }

  /** The slope in β is −2 (H ⊙ F⁻²) β, summed over each target's three rows. */
  private void differentiate() {
    double[] hr = remainder.re();
    double[] hi = remainder.im();
    Arrays.fill(slopes.re(), 0);
    Arrays.fill(slopes.im(), 0);
    for (int i = 0; i < 3 * targets; i++) {
      double[] row = inverse.slopeRow(i);
      double re = 0;
      double im = 0;
      for (int n = 0; n < targets; n++) {
        int entry = 3 * (i * targets + n);
        double a =
            hr[entry] * row[3 * n]
                + hr[entry + 1] * row[3 * n + 1]
                + hr[entry + 2] * row[3 * n + 2];
        double b =
            hi[entry] * row[3 * n]
                + hi[entry + 1] * row[3 * n + 1]
                + hi[entry + 2] * row[3 * n + 2];
        re += a * amplitudes.re()[n] - b * amplitudes.im()[n];
        im += a * amplitudes.im()[n] + b * amplitudes.re()[n];
      }
      slopes.re()[i / 3] += re;
      slopes.im()[i / 3] += im;
    }
  }
}
