package capa.scene;

/** How an element's amplitude depends on the direction. */
public enum PatternKind {
  /** It is the same in all directions. */
  ISOTROPIC,
  /** It is the sine of the angle from the array's {@link Pose#up}. */
  DIPOLE,
  /**
   * It is a power of the cosine of the angle from the array's {@link Pose#facing}, and 0 behind.
   */
  COSINE
}
