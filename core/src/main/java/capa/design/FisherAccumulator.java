package capa.design;

import capa.matrix.ComplexMatrix;

/**
 * Accumulates each frequency's echo Gram matrix M into a Fisher matrix. It gives the trace of the
 * bound, and the gradient of that trace with respect to each M.
 */
sealed interface FisherAccumulator permits SharedGainFisher, SeparateGainFisher {

  static FisherAccumulator of(WhitenedProblem problem) {
    return problem.parameters().groups() == 1
        ? new SharedGainFisher(problem.parameters(), problem.targetCount(), problem.horizon())
        : new SeparateGainFisher(problem.parameters(), problem.targetCount(), problem.horizon());
  }

  /** Adds one frequency's M. Frequency 0 begins a new sum. */
  void add(int frequency, ComplexMatrix echoGram);

  /** Ends the sum and returns the trace, or infinity if the Fisher matrix is singular. */
  double trace();

  /**
   * The negative gradient Q, for which the trace changes by −Σ Q ⊙ dM. Call {@link #trace} first.
   * Only the blocks on and above the diagonal are valid.
   */
  ComplexMatrix weights(int frequency);
}
