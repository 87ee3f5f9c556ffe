package capa.bound;

import capa.scene.Covariance;
import capa.scene.Point;
import org.jspecify.annotations.Nullable;

/**
 * The Cramér-Rao bound on the targets' positions.
 *
 * @param matrix in m², ordered x1, y1, z1, x2, …
 * @param stateMatrix with a timing, the bound on all positions and then all velocities, 6N × 6N
 * @param budget present if the elements have errors. The matrices are then the hybrid bound, which
 *     takes the errors as random unknowns, and which self-calibration can reach
 */
@SuppressWarnings("ArrayRecordComponent")
public record Bound(
    double[][] matrix, double @Nullable [][] stateMatrix, @Nullable ErrorBudget budget) {
  /** The bound for perfect elements. */
  public Bound(double[][] matrix, double @Nullable [][] stateMatrix) {
    this(matrix, stateMatrix, null);
  }

  /** The bound for targets that keep still. */
  public Bound(double[][] matrix) {
    this(matrix, null);
  }

  /** The bound on a target's velocity in m²/s², if the scene has a timing. */
  public @Nullable Covariance velocityCovariance(int target) {
    return stateMatrix == null ? null : Covariance.ofBlock(stateMatrix, matrix.length + 3 * target);
  }

  public int targetCount() {
    return matrix.length / 3;
  }

  /** The least mean squared error of all positions together, in m². */
  public double trace() {
    double sum = 0;
    for (int i = 0; i < matrix.length; i++) {
      sum += matrix[i][i];
    }
    return sum;
  }

  public Covariance covariance(int target) {
    return Covariance.ofBlock(matrix, 3 * target);
  }

  /** The least standard deviation of a target's x, y and z, in metres. */
  public Point rootBounds(int target) {
    Covariance block = covariance(target);
    return new Point(Math.sqrt(block.xx()), Math.sqrt(block.yy()), Math.sqrt(block.zz()));
  }
}
