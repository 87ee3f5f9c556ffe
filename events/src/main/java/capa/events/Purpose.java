package capa.events;

/** What a scenario is read for. */
public enum Purpose {
  /** To design a current, which takes the whole scene. */
  DESIGN,
  /**
   * To locate targets in a recorded echo. The targets may be left out, and with them the
   * transmitter and its power. So may the noise, which is then estimated.
   */
  LOCATE
}
