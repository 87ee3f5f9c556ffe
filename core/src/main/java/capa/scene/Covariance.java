package capa.scene;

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
   * The variance of the position's component along a unit vector; for any other, times its squared
   * length.
   */
  public double varianceAlong(Point unit) {
    double x = unit.x();
    double y = unit.y();
    double z = unit.z();
    return Math.max(
        0, xx * x * x + yy * y * y + zz * z * z + 2 * (xy * x * y + xz * x * z + yz * y * z));
  }
}
