package capa.estimation;

/** What a gain tells of its target. */
public enum GainMeaning {
  /** Only its echo's amplitude. */
  AMPLITUDE,
  REFLECTION,
  CROSS_SECTION,
  POWER
}
