package capa.kernel;

import capa.matrix.RealVectors;
import capa.scenario.BasisKind;
import capa.scene.Axis;
import capa.scene.ElementPattern;
import capa.scene.PatternKind;
import capa.scene.Point;
import capa.scene.Pose;

/**
 * An element's pattern as a real factor g on the response a. The rows become g a and g ∂a + a ∂g,
 * so the derivatives stay centred as {@link Frame} describes.
 *
 * @param axis the unit vector from which the pattern's angle is measured, in the nodes' coordinates
 */
public record Directivity(ElementPattern pattern, Point axis) {
  /** Leaves a response as it is. */
  public static final Directivity NONE = of(ElementPattern.ISOTROPIC);

  /** The pattern in its own array's coordinates. */
  public static Directivity of(ElementPattern pattern) {
    return new Directivity(
        pattern, (pattern.kind() == PatternKind.DIPOLE ? Axis.Y : Axis.Z).unit());
  }

  /** The same pattern of an array with one pose, in the coordinates of an array with another. */
  public Directivity turned(Pose from, Pose to) {
    return new Directivity(pattern, to.turnToOwn(from.turnToScene(axis)));
  }

  /** The greatest amplitude. */
  public double peak() {
    return Math.pow(10, pattern.gain() / 20);
  }

  /** The amplitude along a vector from the element, as a share of the peak. */
  public double towards(Point offset) {
    Point direction = offset.unit();
    return amplitude(direction.dot(axis), direction.x(), direction.y(), direction.z());
  }

  private double amplitude(double cosine, double x, double y, double z) {
    return switch (pattern.kind()) {
      case ISOTROPIC -> 1;
      case COSINE -> cosine > 0 ? Math.pow(cosine, pattern.exponent()) : 0;
      case DIPOLE -> {
        // The part across the axis keeps its digits near the null, which 1 − cos² does not.
        double acrossX = x - cosine * axis.x();
        double acrossY = y - cosine * axis.y();
        double acrossZ = z - cosine * axis.z();
        yield Math.sqrt(acrossX * acrossX + acrossY * acrossY + acrossZ * acrossZ);
      }
    };
  }

  /** The derivative of the amplitude in the cosine. In a null it is taken to be 0. */
  private double slope(double cosine, double amplitude) {
    if (amplitude == 0) {
      return 0;
    }
    return pattern.kind() == PatternKind.DIPOLE
        ? -cosine / amplitude
        : pattern.exponent() * amplitude / cosine;
  }

  /** Applies the pattern to a source's rows, which the kernel has just written. */
  void apply(Source source, Tile tile, int row) {
    if (pattern.kind() != PatternKind.ISOTROPIC) {
      shape(source, tile, row);
    }
    if (pattern.gain() != 0) {
      double peak = peak();
      for (int own = row; own < row + source.kind().functionsPerTarget(); own++) {
        RealVectors.scale(tile.re[own], peak);
        RealVectors.scale(tile.im[own], peak);
      }
    }
  }

  private void shape(Source source, Tile tile, int row) {
    Point position = source.position();
    Point[] steps =
        source.kind() == BasisKind.DERIVATIVE
            ? source.frame().axes().toArray(Point[]::new)
            : new Point[0];
    double[][] re = tile.re;
    double[][] im = tile.im;
    for (int i = 0; i < tile.padded; i++) {
      double x = (position.x() - tile.x[i]) * tile.reciprocal[i];
      double y = (position.y() - tile.y[i]) * tile.reciprocal[i];
      double z = (position.z() - tile.z[i]) * tile.reciprocal[i];
      double cosine = x * axis.x() + y * axis.y() + z * axis.z();
      double amplitude = amplitude(cosine, x, y, z);
      double slope = steps.length == 0 ? 0 : slope(cosine, amplitude) * tile.reciprocal[i];
      for (int j = 0; j < steps.length; j++) {
        Point step = steps[j];
        double gradient =
            slope * (axis.dot(step) - cosine * (x * step.x() + y * step.y() + z * step.z()));
        re[row + 1 + j][i] = amplitude * re[row + 1 + j][i] + gradient * re[row][i];
        im[row + 1 + j][i] = amplitude * im[row + 1 + j][i] + gradient * im[row][i];
      }
      re[row][i] *= amplitude;
      im[row][i] *= amplitude;
    }
  }
}
