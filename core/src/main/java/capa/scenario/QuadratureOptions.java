package capa.scenario;

import org.jspecify.annotations.Nullable;

/**
 * How finely to integrate.
 *
 * @param tolerance the relative error allowed in each integral
 * @param order a fixed Gauss-Legendre order for both apertures, in place of the chosen ones
 */
public record QuadratureOptions(double tolerance, @Nullable GridSize order) {
  public static final QuadratureOptions DEFAULT = new QuadratureOptions(1e-9, null);
}
