package capa.model;

import capa.matrix.Symmetric;
import capa.quadrature.Grid;
import capa.scenario.GridSize;
import capa.scene.Aperture;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Pose;
import capa.scene.Shape;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * A few weighted points that stand in for an array. They approximate the integral of any function
 * that does not oscillate across it, such as the direction to a target, at almost no cost.
 */
public final class ArrayOutline {
  /** The three-point Gauss-Legendre rule is exact for the fourth moments that give the range. */
  private static final int GAUSS_ORDER = 3;

  private static final int MAX_ELEMENTS = 64;

  /** Steps of this share of the elements do not fall into line with the rows of a grid. */
  private static final double GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

  /** An array has no extent along a direction that has under this share of its variance. */
  private static final double FLAT = 1e-12;

  private final ArrayGeometry array;
  private final List<Point> points = new ArrayList<>();

  /** The weights sum to 1. */
  private final double[] weights;

  /**
   * How an array sees one target.
   *
   * @param energy the squared norm of the steering vector, ∫ g²/d² for the pattern g
   * @param mean the mean of the unit vectors from the array's nodes to the target
   * @param covariance the covariance of those unit vectors
   */
  record Directions(double energy, Point mean, Covariance covariance) {}

  public ArrayOutline(ArrayGeometry array) {
    this.array = array;
    Aperture aperture = array.aperture();
    Pose pose = aperture.pose();
    if (aperture.shape() instanceof Shape.Discrete elements) {
      int count = elements.count();
      weights = new double[Math.min(count, MAX_ELEMENTS)];
      for (int i = 0; i < weights.length; i++) {
        int index = count <= MAX_ELEMENTS ? i : (int) ((i + 0.5) * GOLDEN_RATIO % 1 * count);
        points.add(pose.toScene(elements.element(index)));
        weights[i] = 1.0 / weights.length;
      }
    } else {
      Grid grid =
          Grid.gaussLegendre(aperture.x(), aperture.y(), new GridSize(GAUSS_ORDER, GAUSS_ORDER));
      weights = new double[grid.count()];
      for (int i = 0; i < weights.length; i++) {
        double root =
            grid.x().rootWeights()[i / GAUSS_ORDER] * grid.y().rootWeights()[i % GAUSS_ORDER];
        points.add(pose.toScene(grid.position(i)));
        weights[i] = root * root / aperture.area();
      }
    }
  }

  /** Each direction is weighted by the power that its node receives from the target. */
  Directions directionsTo(Point target) {
    // The directions differ little, so their moments are taken about one of them to keep the
    // digits.
    Point reference = target.minus(points.get(0)).unit();
    Moments moments = new Moments();
    for (int i = 0; i < weights.length; i++) {
      Point offset = target.minus(points.get(i));
      double squared = offset.dot(offset);
      double gain =
          array.directivity().peak()
              * array.directivity().towards(array.aperture().pose().turnToOwn(offset));
      moments.add(
          offset.times(1 / Math.sqrt(squared)).minus(reference),
          gain * gain * weights[i] / squared);
    }
    return new Directions(
        moments.weight * array.area(), reference.plus(moments.mean()), moments.covariance());
  }

  /**
   * Orthonormal directions along which the array has no extent: one for a flat array, two for a
   * line and three for a single element.
   */
  public List<Point> normals() {
    if (array.isRectangle()) {
      return List.of(array.facing());
    }
    Moments moments = new Moments();
    for (int i = 0; i < weights.length; i++) {
      moments.add(points.get(i).minus(points.get(0)), weights[i]);
    }
    Covariance extent = moments.covariance();
    return Symmetric.eigenpairs(new DMatrixRMaj(extent.toMatrix())).stream()
        .filter(pair -> pair.value() <= FLAT * extent.trace())
        .map(pair -> Point.of(pair.vector()))
        .toList();
  }

  /** The weighted first and second moments of some vectors. */
  private static final class Moments {
    private double weight;
    private final double[] first = new double[3];
    private final double[][] second = new double[3][3];

    void add(Point vector, double share) {
      double[] entries = vector.toArray();
      weight += share;
      for (int i = 0; i < 3; i++) {
        first[i] += share * entries[i];
        for (int j = i; j < 3; j++) {
          second[i][j] += share * entries[i] * entries[j];
        }
      }
    }

    Point mean() {
      return Point.of(first).times(1 / weight);
    }

    Covariance covariance() {
      return Covariance.ofBlock(second, 0).times(1 / weight).plus(outerProduct(mean()).times(-1));
    }
  }

  static Covariance outerProduct(Point v) {
    return new Covariance(
        v.x() * v.x(), v.x() * v.y(), v.x() * v.z(), v.y() * v.y(), v.y() * v.z(), v.z() * v.z());
  }
}
