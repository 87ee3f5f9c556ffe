package capa.bound;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.matrix.Whitening;
import capa.model.Illumination;
import capa.model.Physics;
import capa.scenario.BasisKind;
import capa.scenario.Limits;
import capa.scene.Point;
import java.util.List;
import java.util.function.IntFunction;

/**
 * All that the bound needs to know of one frequency. Each target has the four centred rows that
 * {@link Frame} defines.
 *
 * @param receiveGram the receive Gram matrix, G in docs/method.md
 * @param illumination the field h that arrives at the targets, with a row for each snapshot
 */
public record FrequencyResponse(ComplexMatrix receiveGram, ComplexMatrix illumination) {

  /** The responses at every frequency, for targets at these points. */
  public static List<FrequencyResponse> all(
      Physics physics,
      IntFunction<ComplexMatrix> receiveGram,
      Illumination illumination,
      List<Point> points) {
    return physics.perFrequency(
        f ->
            new FrequencyResponse(
                receiveGram.apply(f), compact(illumination.at(f, points, BasisKind.DERIVATIVE))));
  }

  /** Σ |h|² at each target, over all snapshots and frequencies. */
  public static double[] illuminationEnergies(List<FrequencyResponse> responses) {
    double[] sums = new double[responses.get(0).illumination.columns() / Frame.ROWS];
    for (FrequencyResponse response : responses) {
      double[] columns = response.illumination.columnEnergies();
      for (int n = 0; n < sums.length; n++) {
        sums[n] += columns[Frame.ROWS * n];
      }
    }
    return sums;
  }

  /**
   * Replaces an illumination of many snapshots by the Cholesky factor of hᴴh, which has fewer rows.
   * The bound depends on hᴴh alone, so it does not change.
   */
  public static ComplexMatrix compact(ComplexMatrix illumination) {
    double rounding = 1e-15;
    return illumination.rows() > Math.max(Limits.SNAPSHOTS, illumination.columns())
        ? Whitening.factor(illumination.adjoint().times(illumination), rounding)
        : illumination;
  }
}
