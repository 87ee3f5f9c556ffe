package capa.scene;

/** How rectangles are populated. */
public enum ArrayKind {
  /** The current can be shaped at every point. */
  CONTINUOUS,
  /** Elements half a wavelength apart, each with the effective area λ²/4π. */
  DISCRETE
}
