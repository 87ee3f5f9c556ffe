package capa.scene;

/**
 * The standard deviations of an array's errors. They are Gaussian, independent from element to
 * element, and the same in every sample. On a rectangle, an error holds over each of the equal
 * cells, at most half a wavelength wide, that cover it.
 *
 * @param gain in dB
 * @param phase in degrees
 * @param position of each coordinate, in metres
 */
public record ElementErrors(double gain, double phase, double position) {
  /** Perfect elements. */
  public static final ElementErrors NONE = new ElementErrors(0, 0, 0);

  public boolean isNone() {
    return gain == 0 && phase == 0 && position == 0;
  }
}
