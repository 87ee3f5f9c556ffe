package capa.scene;

/**
 * The pattern of each element of an array, or of each point of a rectangle.
 *
 * @param exponent the power of a {@link PatternKind#COSINE} pattern; otherwise 0
 * @param gain the peak gain, in dBi
 */
public record ElementPattern(PatternKind kind, double exponent, double gain) {
  /** The same amplitude in all directions, with no gain. */
  public static final ElementPattern ISOTROPIC = new ElementPattern(PatternKind.ISOTROPIC, 0, 0);
}
