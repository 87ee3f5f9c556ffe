package capa.bound;

import capa.matrix.ComplexMatrix;
import java.util.Arrays;

/**
 * The Gram matrix M of the echo's derivatives for unit reflections, with {@code stride} rows a
 * target: the value's, and then the slopes'. A slope has two terms, (∂a) h + a (∂h), so an entry of
 * M is the sum of up to four products of an entry of G with one of K = Σ conj(h) hᵀ.
 */
public final class EchoGram {
  private EchoGram() {}

  /** M from G and the illumination h, which has a row for each snapshot. */
  public static ComplexMatrix of(
      ComplexMatrix receiveGram, ComplexMatrix illumination, int stride) {
    ComplexMatrix result = new ComplexMatrix(receiveGram.rows(), receiveGram.rows());
    fill(receiveGram, illumination.adjoint().times(illumination), result, stride);
    return result;
  }

  /** Overwrites {@code result} with M. */
  public static void fill(
      ComplexMatrix receiveGram, ComplexMatrix transmitGram, ComplexMatrix result, int stride) {
    int size = result.rows();
    double[] gr = receiveGram.re();
    double[] gi = receiveGram.im();
    double[] kr = transmitGram.re();
    double[] ki = transmitGram.im();
    for (int a = 0, valueA = 0; a < size; a++) {
      valueA = a == valueA + stride ? a : valueA;
      for (int b = a, valueB = valueA; b < size; b++) {
        valueB = b == valueB + stride ? b : valueB;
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
   * The adjoint of {@link #fill}: overwrites {@code slope} with Γ, for which Σ Q ⊙ dM = Σ Γ ⊙ dK.
   */
  public static void pullBack(
      ComplexMatrix receiveGram, ComplexMatrix weights, ComplexMatrix slope, int stride) {
    int size = slope.rows();
    Arrays.fill(slope.re(), 0);
    Arrays.fill(slope.im(), 0);
    for (int a = 0, valueA = 0; a < size; a++) {
      valueA = a == valueA + stride ? a : valueA;
      for (int b = valueA, valueB = valueA; b < size; b++) {
        valueB = b == valueB + stride ? b : valueB;
        int both = a * size + b;
        int neither = valueA * size + valueB;
        double re = weights.re()[both];
        double im = weights.im()[both];
        addProduct(re, im, receiveGram, both, slope, neither);
        if (a != valueA || b != valueB) {
          addProduct(re, im, receiveGram, neither, slope, both);
        }
        if (a != valueA && b != valueB) {
          addProduct(re, im, receiveGram, a * size + valueB, slope, valueA * size + b);
          addProduct(re, im, receiveGram, valueA * size + b, slope, a * size + valueB);
        }
      }
    }
    slope.mirrorUpperTriangle();
  }

  private static void addProduct(
      double re, double im, ComplexMatrix factor, int from, ComplexMatrix sum, int to) {
    sum.re()[to] += re * factor.re()[from] - im * factor.im()[from];
    sum.im()[to] += re * factor.im()[from] + im * factor.re()[from];
  }
}
