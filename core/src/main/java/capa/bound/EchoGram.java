package capa.bound;

import capa.matrix.ComplexMatrix;

/**
 * The Gram matrix M of the echo's Jacobian, for unit reflections. Each target has {@code stride}
 * rows: its response, and then its derivatives. By the product rule a derivative is (∂a) h + a
 * (∂h), where a is the receive steering vector and h the illumination. So an entry of M is the sum
 * of up to four products of an entry of the receive Gram matrix G with one of the transmit Gram
 * matrix K = Σ conj(h) hᵀ.
 */
public final class EchoGram {
  private EchoGram() {}

  /** Computes M from G and the illumination h, which has a row for each snapshot. */
  public static ComplexMatrix of(
      ComplexMatrix receiveGram, ComplexMatrix illumination, int stride) {
    ComplexMatrix result = new ComplexMatrix(receiveGram.rows(), receiveGram.rows());
    fill(receiveGram, illumination.adjoint().times(illumination), result, stride);
    return result;
  }

  /** Overwrites {@code result} with M. */
  public static void fill(
      ComplexMatrix receiveGram, ComplexMatrix transmitGram, ComplexMatrix result, int stride) {
    fill(receiveGram, transmitGram, result, stride, result.rows());
  }

  /** The same where each row from {@code strided} on is a function with no derivatives. */
  public static void fill(
      ComplexMatrix receiveGram,
      ComplexMatrix transmitGram,
      ComplexMatrix result,
      int stride,
      int strided) {
    int size = result.rows();
    double[] gr = receiveGram.re();
    double[] gi = receiveGram.im();
    double[] kr = transmitGram.re();
    double[] ki = transmitGram.im();
    for (int a = 0, valueA = 0; a < size; a++) {
      valueA = a == valueA + stride || a >= strided ? a : valueA;
      for (int b = a, valueB = valueA; b < size; b++) {
        valueB = b == valueB + stride || b >= strided ? b : valueB;
        int both = a * size + b;
        int neither = valueA * size + valueB;
        double re = gr[both] * kr[neither] - gi[both] * ki[neither];
        double im = gr[both] * ki[neither] + gi[both] * kr[neither];
        int first = a * size + valueB;
        int second = valueA * size + b;
        if (a != valueA || b != valueB) {
          re += gr[neither] * kr[both] - gi[neither] * ki[both];
          im += gr[neither] * ki[both] + gi[neither] * kr[both];
        }
        if (a != valueA && b != valueB) {
          re +=
              gr[first] * kr[second]
                  - gi[first] * ki[second]
                  + gr[second] * kr[first]
                  - gi[second] * ki[first];
          im +=
              gr[first] * ki[second]
                  + gi[first] * kr[second]
                  + gr[second] * ki[first]
                  + gi[second] * kr[first];
        }
        result.re()[both] = re;
        result.im()[both] = im;
      }
    }
    result.mirrorUpperTriangle();
  }

  /**
   * The adjoint of {@link #fill}, which carries a gradient from M back to K. Given the weights Q,
   * it overwrites {@code gradient} with the Γ for which Σ Q ⊙ dM = Σ Γ ⊙ dK.
   */
  public static void adjoint(
      ComplexMatrix receiveGram, ComplexMatrix weights, ComplexMatrix gradient, int stride) {
    int size = gradient.rows();
    for (int valueA = 0; valueA < size; valueA += stride) {
      for (int valueB = valueA; valueB < size; valueB += stride) {
        adjointBlock(receiveGram, weights, gradient, valueA * size + valueB, stride);
      }
    }
    gradient.mirrorUpperTriangle();
  }

  /** Computes the block of one pair of targets. Its corner is the entry of their two responses. */
  private static void adjointBlock(
      ComplexMatrix receiveGram,
      ComplexMatrix weights,
      ComplexMatrix gradient,
      int corner,
      int stride) {
    double[] gr = receiveGram.re();
    double[] gi = receiveGram.im();
    double[] qr = weights.re();
    double[] qi = weights.im();
    double[] sr = gradient.re();
    double[] si = gradient.im();
    double valueRe = gr[corner];
    double valueIm = gi[corner];
    double cornerRe = 0;
    double cornerIm = 0;
    for (int a = 0, row = corner; a < stride; a++, row += gradient.rows()) {
      double edgeRe = 0;
      double edgeIm = 0;
      for (int b = 0; b < stride; b++) {
        double re = qr[row + b];
        double im = qi[row + b];
        cornerRe += re * gr[row + b] - im * gi[row + b];
        cornerIm += re * gi[row + b] + im * gr[row + b];
        edgeRe += re * gr[corner + b] - im * gi[corner + b];
        edgeIm += re * gi[corner + b] + im * gr[corner + b];
        sr[row + b] = re * valueRe - im * valueIm;
        si[row + b] = re * valueIm + im * valueRe;
        if (a > 0) {
          sr[corner + b] += re * gr[row] - im * gi[row];
          si[corner + b] += re * gi[row] + im * gr[row];
        }
      }
      sr[row] = edgeRe;
      si[row] = edgeIm;
    }
    sr[corner] = cornerRe;
    si[corner] = cornerIm;
  }
}
