package capa.estimation.detect;

import capa.scene.Point;

/**
 * A point as an aperture sees it.
 *
 * @param u the direction cosine along x
 * @param inverseRange in m⁻¹
 */
record Bearing(double u, double v, double inverseRange) {
  /** Directions stay about 3° above the plane, where the response still changes with them. */
  private static final double MAX_OBLIQUE = 0.9985;

  Point position(Window window) {
    double shrink = Math.min(1, MAX_OBLIQUE / Math.hypot(u, v));
    double x = shrink * u;
    double y = shrink * v;
    double range = 1 / Math.max(inverseRange, 1 / window.channels().maxRange());
    return window.grid().centre().plus(new Point(x, y, Math.sqrt(1 - x * x - y * y)).times(range));
  }
}
