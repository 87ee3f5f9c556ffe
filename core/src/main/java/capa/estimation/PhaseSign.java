package capa.estimation;

/** What is known of the sign of an echo's phase. */
public enum PhaseSign {
  /** Nothing was said, so exp(−jkd) is assumed. */
  ASSUMED,
  /** It was stated, but may still be wrong. */
  STATED,
  /** The echo was simulated, or its sign has been tested. */
  CERTAIN
}
