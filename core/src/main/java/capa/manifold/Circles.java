package capa.manifold;

/**
 * The complex circle manifold: vectors whose entries each have a fixed magnitude, as a current of
 * constant amplitude does. The radii repeat for each snapshot.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Circles(double[] radii) implements Manifold {

  @Override
  public void project(double[] point, double[] vector) {
    int half = point.length / 2;
    for (int i = 0; i < half; i++) {
      double along =
          (point[i] * vector[i] + point[half + i] * vector[half + i])
              / (point[i] * point[i] + point[half + i] * point[half + i]);
      vector[i] -= along * point[i];
      vector[half + i] -= along * point[half + i];
    }
  }

  @Override
  public void retract(double[] vector) {
    int half = vector.length / 2;
    for (int i = 0; i < half; i++) {
      double radius = radii[i % radii.length];
      double length = Math.sqrt(vector[i] * vector[i] + vector[half + i] * vector[half + i]);
      vector[i] = length > 0 ? vector[i] * (radius / length) : radius;
      vector[half + i] = length > 0 ? vector[half + i] * (radius / length) : 0;
    }
  }
}
