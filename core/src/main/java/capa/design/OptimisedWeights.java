package capa.design;

import capa.manifold.StopReason;
import capa.matrix.ComplexMatrix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of an optimisation, before its current is scaled to the power.
 *
 * @param weights the weights of the integrated functions at each frequency
 * @param logHistory the logarithm of the objective at the start and after each iteration
 * @param lowerBound the logarithm of a certified lower bound, on the objective's scale
 */
record OptimisedWeights(
    List<ComplexMatrix> weights,
    List<Double> logHistory,
    StopReason stopReason,
    int starts,
    @Nullable Double lowerBound) {

  static OptimisedWeights given(List<ComplexMatrix> weights) {
    return new OptimisedWeights(weights, List.of(), StopReason.NOT_OPTIMISED, 0, null);
  }
}
