package capa.scenario;

/**
 * The basis functions that each target contributes to the current. Here a = exp(−jkd)/d is the
 * transmit steering vector.
 */
public enum BasisKind {
  /**
   * The paper's function exp(+jkd). A sum of these has a varying amplitude; for a phase-only
   * current see {@link DesignOptions.Amplitude}.
   */
  PHASE,
  /** The conjugate of a. This basis contains the best current for one snapshot. */
  MATCHED,
  /**
   * The conjugates of a and of its x, y and z derivatives. This basis contains the best currents
   * for any number of snapshots.
   */
  DERIVATIVE;

  public int functionsPerTarget() {
    return this == DERIVATIVE ? 4 : 1;
  }
}
