package capa.scenario;

/** The functions that a target contributes to the current, with a = exp(−jkd)/d. */
public enum BasisKind {
  /**
   * exp(+jkd): the paper's. A sum of these has any amplitude; for a phase-only current see {@link
   * DesignOptions.Amplitude}.
   */
  PHASE,
  /** The conjugate of a: holds the best current for one snapshot. */
  MATCHED,
  /**
   * The conjugates of a and of its x, y and z derivatives: holds the best currents for any number.
   */
  DERIVATIVE;

  public int functionsPerTarget() {
    return this == DERIVATIVE ? 4 : 1;
  }
}
