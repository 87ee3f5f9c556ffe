package capa.design;

import capa.manifold.StopReason;
import capa.matrix.ComplexMatrix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A current, before it is scaled to the power, and how it was come by.
 *
 * @param weights each frequency's, for the functions that were integrated
 * @param logarithms of the objective, at the start and after each iteration
 * @param floor the logarithm of a proven floor, on the objective's scale
 */
record Found(
    List<ComplexMatrix> weights,
    List<Double> logarithms,
    StopReason stopReason,
    int starts,
    @Nullable Double floor) {

  static Found given(List<ComplexMatrix> weights) {
    return new Found(weights, List.of(), StopReason.NOT_OPTIMISED, 0, null);
  }
}
