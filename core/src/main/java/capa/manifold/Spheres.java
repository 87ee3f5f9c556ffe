package capa.manifold;

/**
 * A product of spheres: complex vectors of unit length whose blocks all have the same length. Each
 * block is one frequency, which has an equal share of the power.
 */
public record Spheres(int blocks) implements Manifold {

  public static final Spheres ONE = new Spheres(1);

  @Override
  public void project(double[] point, double[] vector) {
    int half = point.length / 2;
    int size = half / blocks;
    for (int first = 0; first < half; first += size) {
      double along = -blocks * dot(point, vector, first, size);
      for (int i = first; i < first + size; i++) {
        vector[i] += along * point[i];
        vector[half + i] += along * point[half + i];
      }
    }
  }

  @Override
  public void retract(double[] vector) {
    int half = vector.length / 2;
    int size = half / blocks;
    for (int first = 0; first < half; first += size) {
      double scale = 1 / Math.sqrt(blocks * dot(vector, vector, first, size));
      for (int i = first; i < first + size; i++) {
        vector[i] *= scale;
        vector[half + i] *= scale;
      }
    }
  }

  private static double dot(double[] a, double[] b, int first, int size) {
    double sum = 0;
    for (int part = first; part < a.length; part += a.length / 2) {
      for (int i = part; i < part + size; i++) {
        sum += a[i] * b[i];
      }
    }
    return sum;
  }
}
