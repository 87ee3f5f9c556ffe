package capa.manifold;

import capa.matrix.RealVectors;

/** The coordinates in which a quasi-Newton method measures its steps. */
public enum Coordinates {
  /** Real and imaginary parts. */
  CARTESIAN {
    @Override
    double[] components(double[] point, double[] gradient) {
      return gradient.clone();
    }

    @Override
    double[] move(double[] point, double step, double[] direction) {
      double[] moved = point.clone();
      RealVectors.addScaled(moved, step, direction);
      return moved;
    }
  },

  /**
   * The magnitude of each complex coordinate, and the arc length along its circle. Where the
   * magnitudes matter far more than the phases, the objective's valleys are circles, which are
   * straight lines in these coordinates.
   */
  POLAR {
    @Override
    double[] components(double[] point, double[] gradient) {
      int half = point.length / 2;
      double[] components = new double[point.length];
      for (int c = 0; c < half; c++) {
        double length = length(point, c);
        components[c] = (point[c] * gradient[c] + point[half + c] * gradient[half + c]) / length;
        components[half + c] =
            (point[c] * gradient[half + c] - point[half + c] * gradient[c]) / length;
      }
      return components;
    }

    @Override
    double[] move(double[] point, double step, double[] direction) {
      int half = point.length / 2;
      double[] moved = new double[point.length];
      for (int c = 0; c < half; c++) {
        double length = length(point, c);
        // The Cayley transform (1 + jt) / (1 − jt) rotates by nearly 2t, and needs no sine.
        double t = step * direction[half + c] / (2 * length);
        double scale = (1 + step * direction[c] / length) / (1 + t * t);
        moved[c] = scale * (point[c] * (1 - t * t) - point[half + c] * 2 * t);
        moved[half + c] = scale * (point[half + c] * (1 - t * t) + point[c] * 2 * t);
      }
      return moved;
    }
  };

  /** A gradient's components in these coordinates. */
  abstract double[] components(double[] point, double[] gradient);

  /** The end of a step, not yet retracted to the manifold. */
  abstract double[] move(double[] point, double step, double[] direction);

  private static double length(double[] point, int c) {
    double im = point[point.length / 2 + c];
    return Math.max(Double.MIN_NORMAL, Math.sqrt(point[c] * point[c] + im * im));
  }
}
