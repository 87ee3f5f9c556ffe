package capa.scene;

/** What is unknown of each target's echo across a band. */
public enum Coherence {
  /** One complex gain for all frequencies, so the delay gives the range. */
  FULL,
  /** One complex gain and a delay, as with an unknown clock or cable. */
  UNKNOWN_DELAY,
  /** A complex gain at each frequency. */
  NONE
}
