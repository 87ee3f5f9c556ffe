package capa.imaging;

import capa.matrix.Symmetric;
import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * How fast a point's response changes as the point moves: a step δ loses about δᵀΛδ of the squared
 * correlation, where Λ is the covariance of the phase's gradient over the samples that share a
 * gain. Lengths in this measure are called widths here.
 */
public final class Sharpness {
  /** The first null of a uniform aperture, in widths: 2π/√12. */
  public static final double BEAM = 1.81;

  /** This many channels give Λ within about a tenth. */
  private static final int PROBES = 48;

  /** Λ says little of a step that is longer than this share of the way to the antennas. */
  private static final double LONGEST_STEP = 0.15;

  private final Channels probes;
  private final double meanSquare;
  private final double absorbed;

  public Sharpness(Samples samples) {
    this(samples.channels(), samples.channels().live(), samples.wavenumbers(), samples.coherent());
  }

  Sharpness(Channels channels, int[] used, double[] wavenumbers, boolean coherent) {
    probes = channels.select(Channels.thinned(used, PROBES));
    meanSquare = Arrays.stream(wavenumbers).map(k -> k * k).average().orElseThrow();
    double mean = Arrays.stream(wavenumbers).average().orElseThrow();
    absorbed = coherent ? mean * mean : meanSquare;
  }

  /** Λ, in m⁻². */
  public Covariance at(Point point) {
    int count = probes.count();
    List<double[][]> ends = probes.coordinates();
    double[] first = new double[3];
    double[] slope = new double[3];
    double[] sums = new double[9];
    for (int i = 0; i < count; i++) {
      // Differences from one probe's slope keep the digits of a far point's range.
      slope[0] = -first[0];
      slope[1] = -first[1];
      slope[2] = -first[2];
      addDirection(slope, ends.get(0), i, point);
      if (ends.size() > 1) {
        addDirection(slope, ends.get(1), i, point);
      }
      if (i == 0) {
        first = slope.clone();
      } else {
        addMoments(sums, slope[0], slope[1], slope[2]);
      }
    }
    Point mean = new Point(sums[0], sums[1], sums[2]).times(1.0 / count);
    return new Covariance(sums[3], sums[4], sums[5], sums[6], sums[7], sums[8])
        .times(meanSquare / count)
        .plus(outer(mean).times(-meanSquare))
        .plus(outer(Point.of(first).plus(mean)).times(Math.max(0, meanSquare - absorbed)));
  }

  private static void addDirection(double[] sum, double[][] antennas, int index, Point point) {
    double x = point.x() - antennas[0][index];
    double y = point.y() - antennas[1][index];
    double z = point.z() - antennas[2][index];
    double scale = 1 / (Math.sqrt(x * x + y * y + z * z) + Double.MIN_NORMAL);
    sum[0] += scale * x;
    sum[1] += scale * y;
    sum[2] += scale * z;
  }

  private static void addMoments(double[] sums, double x, double y, double z) {
    sums[0] += x;
    sums[1] += y;
    sums[2] += z;
    sums[3] += x * x;
    sums[4] += x * y;
    sums[5] += x * z;
    sums[6] += y * y;
    sums[7] += y * z;
    sums[8] += z * z;
  }

  /** How many widths lie between two points. */
  public double between(Point one, Point other) {
    Point gap = other.minus(one);
    double sum = 0;
    int pieces = 3;
    for (int i = 0; i < pieces; i++) {
      sum += Math.sqrt(at(one.plus(gap.times((i + 0.5) / pieces))).varianceAlong(gap));
    }
    return sum / pieces;
  }

  /** Steps of one width along the main axes of the beam at a point, within the free axes. */
  public List<Point> steps(Point point, List<Axis> free) {
    if (free.isEmpty()) {
      return List.of();
    }
    double[][] whole = at(point).toMatrix();
    DMatrixRMaj part = new DMatrixRMaj(free.size(), free.size());
    for (int i = 0; i < free.size(); i++) {
      for (int j = 0; j < free.size(); j++) {
        part.set(i, j, whole[free.get(i).ordinal()][free.get(j).ordinal()]);
      }
    }
    double longest = LONGEST_STEP * probes.clearance(point);
    List<Point> steps = new ArrayList<>();
    for (Symmetric.Eigenpair pair : Symmetric.eigenpairs(part)) {
      Point step = new Point(0, 0, 0);
      for (int i = 0; i < free.size(); i++) {
        step = step.with(free.get(i), pair.vector()[i]);
      }
      steps.add(step.times(Math.min(longest, 1 / Math.sqrt(Math.max(0, pair.value())))));
    }
    return steps;
  }

  /** A lattice round a point, {@code reach} points to each side and {@code pitch} widths apart. */
  public List<Point> around(Point centre, List<Axis> free, int reach, double pitch) {
    List<Point> points = List.of(centre);
    for (Point step : steps(centre, free)) {
      List<Point> wider = new ArrayList<>();
      for (Point point : points) {
        for (int i = -reach; i <= reach; i++) {
          wider.add(point.plus(step.times(i * pitch)));
        }
      }
      points = wider;
    }
    return points;
  }

  private static Covariance outer(Point v) {
    return new Covariance(
        v.x() * v.x(), v.x() * v.y(), v.x() * v.z(), v.y() * v.y(), v.y() * v.z(), v.z() * v.z());
  }
}
