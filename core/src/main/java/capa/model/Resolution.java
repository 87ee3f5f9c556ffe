package capa.model;

import capa.matrix.RealVectors;
import capa.matrix.Symmetric;
import capa.quadrature.Grid;
import capa.quadrature.NodeList;
import capa.quadrature.Nodes;
import capa.scenario.GridSize;
import capa.scene.Aperture;
import capa.scene.Axis;
import capa.scene.Coherence;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The width of the main lobe of a model's ambiguity function. A small step δ of a target loses δᵀΛδ
 * of the squared correlation with its former echo, where Λ is the covariance of the phase's
 * gradient over the samples that share a gain. Lengths in the metric Λ are in radians of rms phase.
 */
public final class Resolution {
  /** A beamwidth: the distance to the first null of a uniform aperture, 2π/√12. */
  public static final double BEAM = 1.81;

  /** This many channels give Λ to a few per cent. A rectangle gets as many Gauss-Legendre nodes. */
  private static final GridSize PROBES = new GridSize(8, 8);

  /** Λ says little about a step that is longer than this share of the range. */
  private static final double MAX_STEP = 0.15;

  /**
   * A sample of an array's channels: the antennas at each end, and each one's share of the weight.
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Probes(List<NodeList> ends, double[] shares) {
    static Probes of(ArrayGeometry array, @Nullable ArrayGeometry paired) {
      Aperture aperture = array.aperture();
      Nodes nodes =
          array.isRectangle()
              ? Grid.gaussLegendre(aperture.x(), aperture.y(), PROBES)
              : array.elements();
      int count = (int) Math.min(PROBES.count(), nodes.count());
      // One from each equal run, at a golden-ratio offset that keeps out of step with a grid's
      // rows.
      int[] chosen =
          IntStream.range(0, count)
              .map(i -> (int) ((i + i * (Math.sqrt(5) - 1) / 2 % 1) * nodes.count() / count))
              .toArray();
      double[] shares = new double[count];
      nodes.copy(0, count, new double[count], new double[count], new double[count], shares);
      RealVectors.multiply(shares, shares, shares);
      RealVectors.scale(shares, 1 / Arrays.stream(shares).sum());
      NodeList first = inScene(array, nodes, chosen);
      return new Probes(
          paired == null
              ? List.of(first)
              : List.of(first, inScene(paired, paired.elements(), chosen)),
          shares);
    }

    private static NodeList inScene(ArrayGeometry array, Nodes nodes, int[] chosen) {
      return NodeList.of(
          Arrays.stream(chosen)
              .mapToObj(i -> array.aperture().pose().toScene(nodes.position(i)))
              .toList(),
          1);
    }

    /**
     * The length of a probe's path by way of a point. Its gradient is left in the last argument.
     */
    double length(int probe, Point point, double[] gradient) {
      Arrays.fill(gradient, 0);
      double length = 0;
      for (int end = 0; end < ends.size(); end++) {
        NodeList antennas = ends.get(end);
        double x = point.x() - antennas.xs()[probe];
        double y = point.y() - antennas.ys()[probe];
        double z = point.z() - antennas.zs()[probe];
        double distance = Math.sqrt(x * x + y * y + z * z);
        double inverse = 1 / (distance + Double.MIN_NORMAL);
        gradient[0] += x * inverse;
        gradient[1] += y * inverse;
        gradient[2] += z * inverse;
        length += distance;
      }
      return length;
    }
  }

  private final List<Probes> arrays;
  private final double meanSquareWavenumber;

  /** The variance of the wavenumbers if the delay tells position, and otherwise 0. */
  private final double bandVariance;

  /** The model whose samples' times resolve velocities; absent if they have none. */
  private final @Nullable SignalModel timed;

  private Resolution(
      List<Probes> arrays,
      double meanSquareWavenumber,
      double bandVariance,
      @Nullable SignalModel timed) {
    this.timed = timed;
    this.arrays = arrays;
    this.bandVariance = bandVariance;
    this.meanSquareWavenumber = meanSquareWavenumber;
  }

  /** That of a scene's receiver alone, with a gain at each frequency. */
  public static Resolution of(Physics physics) {
    return new Resolution(
        List.of(Probes.of(physics.rx(), null)), meanSquare(physics.wavenumbers()), 0, null);
  }

  /** That of a model. A transmitter counts wherever several of its currents share a gain. */
  public static Resolution of(SignalModel model) {
    Parameters parameters = model.parameters();
    List<Probes> arrays =
        new ArrayList<>(List.of(Probes.of(model.rx(), model.data().channels().tx())));
    ArrayGeometry tx = model.tx();
    if (tx != null
        && model.hasCurrents()
        && (model.data().snapshots() > 1 || parameters.isCoherent())) {
      arrays.add(Probes.of(tx, null));
    }
    return new Resolution(
        arrays,
        meanSquare(model.data().wavenumbers()),
        parameters.coherence() == Coherence.FULL ? meanSquare(parameters.wavenumberOffsets()) : 0,
        model.isTimed() ? model : null);
  }

  /** The resolution that the arrays would have if the delay were unknown. */
  public Resolution withoutDelay() {
    return new Resolution(arrays, meanSquareWavenumber, 0, timed);
  }

  static double meanSquare(List<Double> values) {
    return values.stream().mapToDouble(value -> value * value).average().orElseThrow();
  }

  /** Λ at a point, in m⁻². */
  public Covariance at(Point point) {
    double[] metric = new double[6];
    double[] delay = new double[3];
    double[] first = new double[3];
    double[] gradient = new double[3];
    for (Probes probes : arrays) {
      // Differences from one probe's gradient keep the digits of a far point's range.
      probes.length(0, point, first);
      double[] mean = new double[3];
      for (int i = 1; i < probes.shares.length; i++) {
        probes.length(i, point, gradient);
        for (int axis = 0; axis < 3; axis++) {
          gradient[axis] -= first[axis];
          mean[axis] += probes.shares[i] * gradient[axis];
        }
        addOuterProduct(metric, meanSquareWavenumber * probes.shares[i], gradient);
      }
      addOuterProduct(metric, -meanSquareWavenumber, mean);
      Arrays.setAll(delay, axis -> delay[axis] + first[axis] + mean[axis]);
    }
    addOuterProduct(metric, bandVariance, delay);
    return new Covariance(metric[0], metric[1], metric[2], metric[3], metric[4], metric[5]);
  }

  private static void addOuterProduct(double[] upperTriangle, double factor, double[] v) {
    upperTriangle[0] += factor * v[0] * v[0];
    upperTriangle[1] += factor * v[0] * v[1];
    upperTriangle[2] += factor * v[0] * v[2];
    upperTriangle[3] += factor * v[1] * v[1];
    upperTriangle[4] += factor * v[1] * v[2];
    upperTriangle[5] += factor * v[2] * v[2];
  }

  /** The length of a small step from a point. */
  public double lengthOf(Point point, Point step) {
    return Math.sqrt(at(point).varianceAlong(step));
  }

  /**
   * The distance between two points, however large. Phases are not taken modulo 2π, so a grating
   * lobe is far away.
   */
  public double between(Point first, Point second) {
    double[] unused = new double[3];
    double variance = 0;
    double delay = 0;
    for (Probes probes : arrays) {
      double offset = probes.length(0, second, unused) - probes.length(0, first, unused);
      double mean = 0;
      for (int i = 1; i < probes.shares.length; i++) {
        double change = probes.length(i, second, unused) - probes.length(i, first, unused) - offset;
        variance += probes.shares[i] * change * change;
        mean += probes.shares[i] * change;
      }
      variance -= mean * mean;
      delay += offset + mean;
    }
    return Math.sqrt(Math.max(0, meanSquareWavenumber * variance + bandVariance * delay * delay));
  }

  /**
   * The distance between two targets, which counts their velocities too if the samples have times.
   */
  public double between(Scatterer first, Scatterer second) {
    if (timed == null) {
      return between(first.position(), second.position());
    }
    double time = timed.data().times().spread();
    double earlier = between(first.positionAt(-time), second.positionAt(-time));
    double later = between(first.positionAt(time), second.positionAt(time));
    return Math.hypot(Math.hypot(earlier, later) / Math.sqrt(2), inDoppler(first, second));
  }

  /** The part of the distance between two points that lies in their delays. */
  public double inDelay(Point first, Point second) {
    return Math.sqrt(
        Math.max(
            0,
            Math.pow(between(first, second), 2)
                - Math.pow(withoutDelay().between(first, second), 2)));
  }

  /** The part of the distance between two targets that lies in their Doppler shifts. */
  public double inDoppler(Scatterer first, Scatterer second) {
    return timed == null
        ? 0
        : ofPathRate() * Math.abs(timed.pathRate(first) - timed.pathRate(second));
  }

  /** The length of a change of 1 m/s in the rate at which a path grows. */
  public double ofPathRate() {
    return timed == null ? 0 : Math.sqrt(meanSquareWavenumber) * timed.data().times().spread();
  }

  /** Steps of length 1 along the principal axes of the main lobe at a point, within some axes. */
  public List<Point> steps(Point point, List<Axis> free) {
    Covariance metric = at(point);
    double[][] whole = metric.toMatrix();
    DMatrixRMaj part = new DMatrixRMaj(free.size(), free.size());
    Arrays.setAll(
        part.data,
        i -> whole[free.get(i / free.size()).ordinal()][free.get(i % free.size()).ordinal()]);
    NodeList antennas = arrays.get(0).ends.get(0);
    double longest =
        MAX_STEP
            * IntStream.range(0, antennas.count())
                .mapToDouble(i -> antennas.position(i).distanceTo(point))
                .min()
                .orElseThrow();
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

  /**
   * A lattice round a point, with {@code reach} points to each side that are {@code pitch} apart.
   */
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
}
