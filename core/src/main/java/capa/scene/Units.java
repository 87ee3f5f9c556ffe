package capa.scene;

/** What a scene's power, noise and {@link Target#reflection} mean. */
public enum Units {
  /** The paper's: power in A², noise in V²/m², and a reflection coefficient. */
  PAPER,
  /**
   * Power and noise in W. A reflection's squared magnitude is the radar cross-section in m², or on
   * a one-way link the power that the target emits.
   */
  RADAR
}
