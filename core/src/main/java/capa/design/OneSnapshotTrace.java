package capa.design;

import capa.bound.SchurComplement;
import capa.manifold.Coordinates;
import capa.manifold.Objective;
import capa.matrix.ComplexMatrix;
import capa.matrix.InverseTrace;
import capa.model.Parameters;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The objective ln tr [Re{H ⊙ β*βᵀ}]⁻¹ for one snapshot at one frequency and known positions. H is
 * the Schur complement of the receive Gram matrix and β holds the echoes' amplitudes, so each
 * evaluation needs only one 3N × 3N inverse.
 */
final class OneSnapshotTrace implements Objective {

  /**
   * A known coordinate is given this much information, so that the loops can stay unrolled for
   * three coordinates.
   */
  private static final double UNLIMITED = 1e250;

  private final int coordinates;
  private final int targets;
  private final int rank;
  private final ComplexMatrix echoes;
  private final ComplexMatrix schurComplement;
  private final InverseTrace inverse;
  private final ComplexMatrix amplitudes;
  private final ComplexMatrix amplitudeGradient;

  OneSnapshotTrace(WhitenedProblem problem) {
    targets = problem.targetCount();
    rank = problem.rank();
    Parameters parameters = problem.parameters();
    coordinates = parameters.coordinates();
    WhitenedProblem.Channel channel = problem.channels().get(0);
    echoes =
        channel
            .delivered()
            .select(IntStream.range(0, rank).toArray(), parameters.responseRows(targets))
            .transpose();
    schurComplement =
        paddedToThreeAxes(SchurComplement.of(channel.receiveGrams().get(0), parameters).matrix());
    inverse = new InverseTrace(3 * targets);
    amplitudes = new ComplexMatrix(1, targets);
    amplitudeGradient = new ComplexMatrix(1, targets);
  }

  /** Pads H with rows and columns of zeros for the known coordinates. */
  private ComplexMatrix paddedToThreeAxes(ComplexMatrix free) {
    if (coordinates == 3) {
      return free;
    }
    List<ComplexMatrix> spread =
        Collections.nCopies(targets, ComplexMatrix.identity(3).block(0, coordinates, 0, 3));
    return free.timesBlocks(spread).adjoint().timesBlocks(spread);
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
      double re = -2 / trace * amplitudeGradient.re()[n];
      double im = -2 / trace * amplitudeGradient.im()[n];
      for (int c = 0; c < rank; c++) {
        gradient[c] += echoes.re()[n * rank + c] * re + echoes.im()[n * rank + c] * im;
        gradient[rank + c] += echoes.re()[n * rank + c] * im - echoes.im()[n * rank + c] * re;
      }
    }
    return StrictMath.log(trace);
  }

  /**
   * With one basis function for each target, each whitened coordinate is nearly one target's
   * amplitude, so polar coordinates suit.
   */
  @Override
  public Coordinates coordinates() {
    return rank <= targets ? Coordinates.POLAR : Coordinates.CARTESIAN;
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
    double[] hr = schurComplement.re();
    double[] hi = schurComplement.im();
    double[] matrix = inverse.matrix();
    int size = 3 * targets;
    for (int m = 0; m < targets; m++) {
      for (int n = 0; n <= m; n++) {
        double outerRe = re[m] * re[n] + im[m] * im[n];
        double outerIm = re[m] * im[n] - im[m] * re[n];
        for (int i = 3 * m; i < 3 * m + 3; i++) {
          int entry = i * size + 3 * n;
          int at = i * inverse.stride() + 3 * n;
          matrix[at] = hr[entry] * outerRe - hi[entry] * outerIm;
          matrix[at + 1] = hr[entry + 1] * outerRe - hi[entry + 1] * outerIm;
          matrix[at + 2] = hr[entry + 2] * outerRe - hi[entry + 2] * outerIm;
        }
      }
      for (int i = 3 * m + coordinates; i < 3 * m + 3; i++) {
        matrix[i * inverse.stride() + i] = UNLIMITED;
      }
    }
  }

  /**
   * Computes (H ⊙ F⁻²) β, summed over each target's three rows, which is −1/2 of the gradient with
   * respect to β. That matrix is Hermitian, so only half of it is read.
   */
  private void differentiate() {
    double[] hr = schurComplement.re();
    double[] hi = schurComplement.im();
    double[] squared = inverse.gradient();
    double[] re = amplitudes.re();
    double[] im = amplitudes.im();
    int size = 3 * targets;
    int stride = inverse.stride();
    for (int m = 0; m < targets; m++) {
      double own = 0;
      for (int i = 3 * m; i < 3 * m + 3; i++) {
        for (int j = 3 * m; j <= i; j++) {
          own += (i == j ? 1 : 2) * hr[i * size + j] * squared[i * stride + j];
        }
      }
      double sumRe = own * re[m];
      double sumIm = own * im[m];
      for (int n = 0; n < m; n++) {
        double a = 0;
        double b = 0;
        for (int i = 3 * m; i < 3 * m + 3; i++) {
          int entry = i * size + 3 * n;
          int at = i * stride + 3 * n;
          a +=
              hr[entry] * squared[at]
                  + hr[entry + 1] * squared[at + 1]
                  + hr[entry + 2] * squared[at + 2];
          b +=
              hi[entry] * squared[at]
                  + hi[entry + 1] * squared[at + 1]
                  + hi[entry + 2] * squared[at + 2];
        }
        sumRe += a * re[n] - b * im[n];
        sumIm += a * im[n] + b * re[n];
        amplitudeGradient.re()[n] += a * re[m] + b * im[m];
        amplitudeGradient.im()[n] += a * im[m] - b * re[m];
      }
      amplitudeGradient.re()[m] = sumRe;
      amplitudeGradient.im()[m] = sumIm;
    }
  }
}
