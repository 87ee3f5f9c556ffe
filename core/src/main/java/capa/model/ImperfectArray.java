package capa.model;

import capa.kernel.InnerProducts;
import capa.kernel.Rows;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import capa.quadrature.NodeList;
import capa.quadrature.Nodes;
import capa.quadrature.WeightedNodes;
import capa.scenario.BasisKind;
import capa.scenario.GridSize;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The nodes of an array whose elements have errors. On a rectangle, an element is a cell with
 * several nodes.
 */
final class ImperfectArray {
  /** The Gauss-Legendre order within a cell, which gives the bounds to 1e-3. */
  static final int CELL_ORDER = 3;

  private final ArrayGeometry array;
  private final ArrayErrors errors;
  private final int[] elementOf;
  private final NodeList places;

  /** The root of each node's weight, times its element's gain. */
  private final double[] magnitudes;

  private final ComplexMatrix phasors;

  /**
   * These nodes, as the errors displace them.
   *
   * @param shared whether nodes at one position are one antenna, as the channels of a recording are
   */
  ImperfectArray(ArrayGeometry array, Nodes nodes, boolean shared, ArrayErrors errors) {
    this.array = array;
    this.errors = errors;
    int count = nodes.count();
    elementOf = elementOf(array, nodes, shared);
    places = new NodeList(new double[count], new double[count], new double[count], 1);
    magnitudes = new double[count];
    nodes.copy(0, count, places.xs(), places.ys(), places.zs(), magnitudes);
    phasors = new ComplexMatrix(1, count);
    List<Complex> factors = IntStream.range(0, errors.elements()).mapToObj(errors::factor).toList();
    for (int node = 0; node < count; node++) {
      Complex factor = factors.isEmpty() ? new Complex(1, 0) : factors.get(elementOf[node]);
      double gain = Math.sqrt(factor.re() * factor.re() + factor.im() * factor.im());
      magnitudes[node] *= gain;
      phasors.set(0, node, factor.times(1 / gain));
    }
    for (int node = 0; errors.sizes().position() > 0 && node < count; node++) {
      Point shift = array.aperture().pose().turnToOwn(errors.displacement(elementOf[node]));
      places.xs()[node] += shift.x();
      places.ys()[node] += shift.y();
      places.zs()[node] += shift.z();
    }
  }

  /** The elements, or nodes that integrate a rectangle cell by cell. */
  static Nodes nodesOf(ArrayGeometry array) {
    return array.isDiscrete()
        ? array.elements()
        : Cells.subdivided(array, array.halfWavelengthGrid(), CELL_ORDER);
  }

  private static int[] elementOf(ArrayGeometry array, Nodes nodes, boolean shared) {
    Map<Point, Integer> antennas = new HashMap<>();
    GridSize cells = array.halfWavelengthGrid();
    return IntStream.range(0, nodes.count())
        .map(
            node -> {
              if (array.isDiscrete()) {
                return shared
                    ? antennas.computeIfAbsent(nodes.position(node), added -> antennas.size())
                    : node;
              }
              Point place = nodes.position(node);
              return Cells.indexAt(array.aperture(), cells, place.x(), place.y());
            })
        .toArray();
  }

  /** Where each element is meant to be, in the scene. */
  static List<Point> elements(ArrayGeometry array, boolean shared) {
    Nodes nodes = array.cells(array.halfWavelengthGrid());
    Stream<Point> all =
        IntStream.range(0, nodes.count())
            .mapToObj(node -> array.aperture().pose().toScene(nodes.position(node)));
    return (shared ? all.distinct() : all).toList();
  }

  ArrayGeometry array() {
    return array;
  }

  ArrayErrors errors() {
    return errors;
  }

  int[] elementOf() {
    return elementOf;
  }

  /**
   * Each target's steering vector at one time and its three derivatives along the frame that it has
   * at the time 0, with a column for each of some nodes.
   */
  ComplexMatrix rows(int[] nodes, List<Scatterer> targets, double time, double wavenumber) {
    return rows(nodes, places(nodes), sources(targets, time, wavenumber));
  }

  /** The same where each node is measured so much later, which is as if it had moved back. */
  ComplexMatrix rows(
      int[] nodes, Scatterer target, double time, double[] later, double wavenumber) {
    Point velocity = array.aperture().pose().turnToOwn(target.velocity());
    NodeList at = places(nodes);
    if (later.length > 0) {
      RealVectors.addScaled(at.xs(), -velocity.x(), later);
      RealVectors.addScaled(at.ys(), -velocity.y(), later);
      RealVectors.addScaled(at.zs(), -velocity.z(), later);
    }
    return rows(nodes, at, sources(List.of(target), time, wavenumber));
  }

  private ComplexMatrix rows(int[] nodes, NodeList at, List<Source> sources) {
    ComplexMatrix rows = Rows.of(sources).sample(new WeightedNodes(at, at(nodes, magnitudes)));
    double[] cosines = at(nodes, phasors.re());
    double[] sines = at(nodes, phasors.im());
    double[] re = rows.re();
    double[] im = rows.im();
    for (int first = 0; first < re.length; first += nodes.length) {
      for (int i = 0; i < nodes.length; i++) {
        double real = re[first + i];
        re[first + i] = real * cosines[i] - im[first + i] * sines[i];
        im[first + i] = real * sines[i] + im[first + i] * cosines[i];
      }
    }
    return rows;
  }

  /** The Gram matrix of those rows over all nodes, in which the errors of phase cancel. */
  ComplexMatrix gram(List<Scatterer> targets, double time, double wavenumber) {
    return InnerProducts.gram(
        new WeightedNodes(places, magnitudes), sources(targets, time, wavenumber));
  }

  private List<Source> sources(List<Scatterer> targets, double time, double wavenumber) {
    return targets.stream()
        .map(
            target ->
                array
                    .source(target.position(), wavenumber, BasisKind.DERIVATIVE)
                    .translated(array.aperture().pose().turnToOwn(target.velocity()).times(time)))
        .toList();
  }

  private NodeList places(int[] nodes) {
    return new NodeList(at(nodes, places.xs()), at(nodes, places.ys()), at(nodes, places.zs()), 1);
  }

  private static double[] at(int[] indices, double[] values) {
    double[] chosen = new double[indices.length];
    Arrays.setAll(chosen, i -> values[indices[i]]);
    return chosen;
  }
}
