package capa.scenario;

/** The functions that a target contributes to the current, with a = exp(−jkd)/d. */
public enum BasisKind {
  /** exp(+jkd): the paper's. */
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
