package capa.scene;

import java.util.Arrays;
import java.util.List;

/** The symmetric covariance of a position, in m². */
public record Covariance(double xx, double xy, double xz, double yy, double yz, double zz) {
  /** Independent errors with these standard deviations, in metres. */
  public static Covariance ofDeviations(double x, double y, double z) {
    return new Covariance(x * x, 0, 0, y * y, 0, z * z);
  }

  /** The upper triangle of the 3 × 3 block that starts at {@code offset} on a matrix's diagonal. */
  public static Covariance ofBlock(double[][] matrix, int offset) {
    int x = offset;
    int y = offset + 1;
    int z = offset + 2;
    return new Covariance(
        matrix[x][x], matrix[x][y], matrix[x][z], matrix[y][y], matrix[y][z], matrix[z][z]);
  }

  public double[][] toMatrix() {
    return new double[][] {{xx, xy, xz}, {xy, yy, yz}, {xz, yz, zz}};
  }

  public double trace() {
    return xx + yy + zz;
  }

  public Covariance plus(Covariance other) {
    return new Covariance(
        xx + other.xx, xy + other.xy, xz + other.xz, yy + other.yy, yz + other.yz, zz + other.zz);
  }

  public Covariance times(double factor) {
    return new Covariance(
        factor * xx, factor * xy, factor * xz, factor * yy, factor * yz, factor * zz);
  }

  /**
   * The variance of the position's component along a unit vector. For a vector of any other length,
   * the result is scaled by its squared length.
   */
  public double varianceAlong(Point unit) {
    double x = unit.x();
    double y = unit.y();
    double z = unit.z();
    return Math.max(
        0, xx * x * x + yy * y * y + zz * z * z + 2 * (xy * x * y + xz * x * z + yz * y * z));
  }

  /**
   * The covariance after every displacement's part along a unit vector is multiplied by a factor.
   */
  public Covariance stretched(Point unit, double factor) {
    double[] n = unit.toArray();
    double[][] matrix = toMatrix();
    double[] product = Arrays.stream(matrix).mapToDouble(row -> Point.of(row).dot(unit)).toArray();
    double change = factor - 1;
    double variance = Point.of(product).dot(unit);
    for (int i = 0; i < 3; i++) {
      for (int j = i; j < 3; j++) {
        matrix[i][j] +=
            change * (n[i] * product[j] + product[i] * n[j] + change * variance * n[i] * n[j]);
      }
    }
    return ofBlock(matrix, 0);
  }

  /** This covariance with no spread along these axes. */
  public Covariance without(List<Axis> axes) {
    double[][] matrix = toMatrix();
    for (Axis axis : axes) {
      for (int i = 0; i < 3; i++) {
        matrix[i][axis.ordinal()] = 0;
        matrix[axis.ordinal()][i] = 0;
      }
    }
    return ofBlock(matrix, 0);
  }
}
