package capa.manifold;

/** Why an optimiser stopped. */
public enum StopReason {
  /** The gradient is below the tolerance. */
  SMALL_GRADIENT,
  /** The objective has stopped falling. */
  SMALL_DECREASE,
  /** No step along the gradient lowers the objective: it is flat to rounding. */
  NO_DESCENT,
  /** The iteration limit came first. */
  MAX_ITERATIONS,
  /** The method does not iterate. */
  NOT_OPTIMISED
}
