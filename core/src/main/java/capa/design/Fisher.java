package capa.design;

import capa.matrix.ComplexMatrix;
import capa.model.Parameters;

/**
 * Gathers each frequency's echo Gram matrix M into the bound's trace, and gives the trace's slope
 * in each.
 */
sealed interface Fisher permits SharedGainFisher, SeparateGainFisher {

  static Fisher of(Parameters parameters, int targets) {
    return parameters.groups() == 1
        ? new SharedGainFisher(parameters, targets)
        : new SeparateGainFisher(parameters, targets);
  }

  /** Takes in one frequency's M. Frequency 0 begins a new sum. */
  void add(int frequency, ComplexMatrix echoGram);

  /** Ends the sum, and gives the trace; infinity if there is no bound. */
  double trace();

  /**
   * Q after {@link #trace}, from each target's own block rightwards: the trace changes by −Σ Q ⊙
   * dM.
   */
  ComplexMatrix weights(int frequency);
}
