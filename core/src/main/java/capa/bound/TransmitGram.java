package capa.bound;

import capa.matrix.ComplexMatrix;
import capa.model.Instants;
import capa.scene.Complex;
import java.util.Arrays;

/**
 * The transmit Gram matrix K = Σ conj(h) hᵀ of one instant, in which each snapshot and pair of
 * targets has one of the {@linkplain Instants#weights weights}. The illumination h has a row for
 * each snapshot, and its rows take the slots in turn.
 */
public final class TransmitGram {
  private TransmitGram() {}

  /** Overwrites {@code result} with K, from the illumination's columns from {@code first} on. */
  public static void fill(
      ComplexMatrix illumination,
      int first,
      ComplexMatrix weights,
      ComplexMatrix result,
      int stride) {
    int size = result.rows();
    int targets = size / stride;
    double[] hr = illumination.re();
    double[] hi = illumination.im();
    double[] kr = result.re();
    double[] ki = result.im();
    Arrays.fill(kr, 0);
    Arrays.fill(ki, 0);
    for (int l = 0, start = first; l < illumination.rows(); l++, start += illumination.columns()) {
      for (int m = 0; m < targets; m++) {
        for (int n = m; n < targets; n++) {
          int pair = (l % weights.rows() * targets + m) * targets + n;
          double wr = weights.re()[pair];
          double wi = weights.im()[pair];
          for (int a = m * stride; a < (m + 1) * stride && (wr != 0 || wi != 0); a++) {
            double re = wr * hr[start + a] + wi * hi[start + a];
            double im = wi * hr[start + a] - wr * hi[start + a];
            for (int b = Math.max(a, n * stride); b < (n + 1) * stride; b++) {
              kr[a * size + b] += re * hr[start + b] - im * hi[start + b];
              ki[a * size + b] += re * hi[start + b] + im * hr[start + b];
            }
          }
        }
      }
    }
    result.mirrorUpperTriangle();
  }

  /**
   * Carries a gradient Γ from K back to the illumination. It overwrites the same columns of {@code
   * result} with Γ h for each snapshot's h, where Γ has that snapshot's weights.
   */
  public static void adjoint(
      ComplexMatrix illumination,
      int first,
      ComplexMatrix weights,
      ComplexMatrix gradient,
      ComplexMatrix result,
      int stride) {
    int size = gradient.rows();
    int targets = size / stride;
    double[] hr = illumination.re();
    double[] hi = illumination.im();
    double[] gr = gradient.re();
    double[] gi = gradient.im();
    for (int l = 0, start = first; l < illumination.rows(); l++, start += illumination.columns()) {
      Arrays.fill(result.re(), start, start + size, 0);
      Arrays.fill(result.im(), start, start + size, 0);
      for (int m = 0; m < targets; m++) {
        for (int n = 0; n < targets; n++) {
          int pair = (l % weights.rows() * targets + m) * targets + n;
          double wr = weights.re()[pair];
          double wi = weights.im()[pair];
          for (int a = m * stride; a < (m + 1) * stride && (wr != 0 || wi != 0); a++) {
            double re = 0;
            double im = 0;
            for (int b = n * stride; b < (n + 1) * stride; b++) {
              re += gr[a * size + b] * hr[start + b] - gi[a * size + b] * hi[start + b];
              im += gr[a * size + b] * hi[start + b] + gi[a * size + b] * hr[start + b];
            }
            result.re()[start + a] += wr * re - wi * im;
            result.im()[start + a] += wr * im + wi * re;
          }
        }
      }
    }
  }

  /** A gradient Γ with each pair of targets' block times its weight in one slot. */
  public static ComplexMatrix weighted(
      ComplexMatrix gradient, ComplexMatrix weights, int slot, int stride) {
    int size = gradient.rows();
    ComplexMatrix result = new ComplexMatrix(size, size);
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        Complex weight = weights.get(slot, a / stride * (size / stride) + b / stride);
        result.set(a, b, gradient.get(a, b).times(weight));
      }
    }
    return result;
  }
}
