package capa.estimation;

import capa.current.Excitation;
import capa.model.ArrayGeometry;
import capa.model.Parameters;
import capa.quadrature.Grid;
import capa.quadrature.Nodes;
import capa.scenario.GridSize;
import capa.scene.Aperture;
import capa.scene.Coherence;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How fast an echo changes as its target moves. A step δ loses about δᵀΛδ of the squared
 * correlation, where Λ is the covariance, over nodes and frequencies, of the gradient of the phase.
 * A step of length 1 in this measure is a little over half a beam.
 */
final class Resolution {

  /** The first null of a uniform aperture: 2π/√12. */
  static final double BEAM = 1.81;

  private static final GridSize RECTANGLE_NODES = new GridSize(8, 8);

  /** So many elements show an array's spread to a few per cent. */
  private static final int MAX_ELEMENTS = 64;

  /** A place on an array, with the antenna that it is paired with, and its share of the weight. */
  private record Probe(Point position, @Nullable Point paired, double share) {

    double length(Point point) {
      return point.distanceTo(position) + (paired == null ? 0 : point.distanceTo(paired));
    }

    Point slope(Point point) {
      Point slope = direction(position, point);
      return paired == null ? slope : slope.plus(direction(paired, point));
    }

    private static Point direction(Point from, Point to) {
      return from.distanceTo(to) == 0 ? new Point(0, 0, 0) : to.minus(from).unit();
    }
  }

  private final List<List<Probe>> arrays = new ArrayList<>();
  private final double meanSquare;

  /** The variance of the wavenumbers, if the delay tells position. */
  private final double bandVariance;

  /** That of the receiver alone. */
  Resolution(ArrayGeometry rx, List<Double> wavenumbers) {
    this(rx, null, null, wavenumbers, 0);
  }

  private Resolution(
      ArrayGeometry rx,
      @Nullable ArrayGeometry paired,
      @Nullable ArrayGeometry tx,
      List<Double> wavenumbers,
      double bandVariance) {
    arrays.add(probes(rx, paired));
    if (tx != null) {
      arrays.add(probes(tx, null));
    }
    meanSquare = wavenumbers.stream().mapToDouble(k -> k * k).average().orElseThrow();
    this.bandVariance = bandVariance;
  }

  /**
   * That of a model. A transmitter counts in full wherever more than one of its currents shares a
   * gain.
   */
  static Resolution of(Likelihood model) {
    Reception reception = model.reception();
    Excitation excitation = model.excitation();
    boolean tells =
        excitation != null && (excitation.snapshots() > 1 || model.parameters().isCoherent());
    return new Resolution(
        reception.rx(),
        reception.paired(),
        tells && excitation != null ? excitation.transmitter() : null,
        reception.wavenumbers(),
        model.parameters().coherence() == Coherence.FULL ? variance(model.parameters()) : 0);
  }

  /** Of the wavenumbers. */
  static double variance(Parameters parameters) {
    return parameters.wavenumberOffsets().stream()
        .mapToDouble(offset -> offset * offset)
        .average()
        .orElseThrow();
  }

  private static List<Probe> probes(ArrayGeometry antenna, @Nullable ArrayGeometry paired) {
    Aperture aperture = antenna.aperture();
    List<Probe> probes = new ArrayList<>();
    if (antenna.isRectangle()) {
      Grid grid = Grid.gaussLegendre(aperture.x(), aperture.y(), RECTANGLE_NODES);
      for (int node = 0; node < grid.count(); node++) {
        double root =
            grid.x().rootWeights()[node / RECTANGLE_NODES.ny()]
                * grid.y().rootWeights()[node % RECTANGLE_NODES.ny()];
        probes.add(
            new Probe(
                aperture.pose().toScene(grid.position(node)), null, root * root / aperture.area()));
      }
      return probes;
    }
    Nodes nodes = antenna.elements();
    int count = Math.min(MAX_ELEMENTS, nodes.count());
    for (int i = 0; i < count; i++) {
      // One from each equal run of elements, at a place that keeps out of step with any grid's
      // rows.
      int node = (int) ((i + i * (Math.sqrt(5) - 1) / 2 % 1) * nodes.count() / count);
      probes.add(
          new Probe(
              aperture.pose().toScene(nodes.position(node)),
              paired == null ? null : paired.elements().position(node),
              1.0 / count));
    }
    return probes;
  }

  /** Λ at a point. */
  Covariance at(Point point) {
    double[][] metric = new double[3][3];
    Point delay = new Point(0, 0, 0);
    for (List<Probe> probes : arrays) {
      // Differences from one probe's slope keep the digits of a far target's range.
      Point first = probes.get(0).slope(point);
      Point mean = new Point(0, 0, 0);
      for (Probe probe : probes) {
        Point turn = probe.slope(point).minus(first);
        addSquare(metric, turn, meanSquare * probe.share);
        mean = mean.plus(turn.times(probe.share));
      }
      addSquare(metric, mean, -meanSquare);
      delay = delay.plus(first).plus(mean);
    }
    addSquare(metric, delay, bandVariance);
    return Covariance.ofBlock(metric, 0);
  }

  private static void addSquare(double[][] sum, Point vector, double factor) {
    sum[0][0] += factor * vector.x() * vector.x();
    sum[0][1] += factor * vector.x() * vector.y();
    sum[0][2] += factor * vector.x() * vector.z();
    sum[1][1] += factor * vector.y() * vector.y();
    sum[1][2] += factor * vector.y() * vector.z();
    sum[2][2] += factor * vector.z() * vector.z();
  }

  /** The length of a small step from a point, in this measure. */
  double lengthOf(Point point, Point step) {
    return Math.sqrt(at(point).varianceAlong(step));
  }

  /**
   * How far apart two points are in this measure, however far that is. Their phases are not taken
   * modulo 2π, so a grating lobe is far away.
   */
  double between(Point first, Point second) {
    double variance = 0;
    double delay = 0;
    for (List<Probe> probes : arrays) {
      double offset = probes.get(0).length(second) - probes.get(0).length(first);
      double mean = 0;
      for (Probe probe : probes) {
        double change = probe.length(second) - probe.length(first) - offset;
        variance += probe.share * change * change;
        mean += probe.share * change;
      }
      variance -= mean * mean;
      delay += offset + mean;
    }
    return Math.sqrt(Math.max(0, meanSquare * variance + bandVariance * delay * delay));
  }
}
