package capa.model;

import capa.kernel.Frame;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.scenario.Anchor;
import capa.scenario.BasisKind;
import capa.scenario.GridSize;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The functions (b) of which a current is the weighted sum: the conjugates of the anchors' rows on
 * the transmitter. Computation uses the centred rows of {@link Frame}; users see weights for the
 * Cartesian ones.
 */
public record Basis(ArrayGeometry tx, double wavenumber, List<Anchor> anchors) {

  /** The basis that is focused at one of the scene's frequencies. */
  public static Basis of(Physics physics, int frequency, List<Anchor> anchors) {
    return new Basis(physics.tx(), physics.wavenumber(frequency), anchors);
  }

  public List<Source> sources() {
    List<Source> sources = new ArrayList<>(anchors.size());
    for (Anchor anchor : anchors) {
      sources.add(tx.source(anchor.position(), wavenumber, anchor.kind()));
    }
    return sources;
  }

  /** How many nodes integrate the products of these functions to a tolerance. */
  public GridSize sizeFor(double tolerance) {
    List<Point> positions = anchors.stream().map(Anchor::position).toList();
    return tx.sizeFor(positions, new Interval(wavenumber, wavenumber), tolerance);
  }

  /** For each function, the target that it serves. */
  public static int[] owners(List<Anchor> anchors) {
    return anchors.stream()
        .flatMapToInt(
            anchor ->
                IntStream.range(0, anchor.kind().functionsPerTarget()).map(i -> anchor.target()))
        .toArray();
  }

  /** Weights (a row a snapshot) for the centred functions, from those for the Cartesian ones. */
  public ComplexMatrix centredWeights(ComplexMatrix cartesian) {
    return convert(cartesian, frame -> frame.toCartesian(wavenumber).conjugate());
  }

  /** The inverse of {@link #centredWeights}. */
  public ComplexMatrix cartesianWeights(ComplexMatrix centred) {
    return convert(centred, frame -> frame.fromCartesian(wavenumber).conjugate());
  }

  /** Integrals with a column for each Cartesian function, from those for the centred ones. */
  public ComplexMatrix cartesianColumns(ComplexMatrix centred) {
    return convert(centred, frame -> frame.toCartesian(wavenumber).adjoint());
  }

  private ComplexMatrix convert(ComplexMatrix matrix, Function<Frame, ComplexMatrix> block) {
    if (matrix.columns() == anchors.size()) {
      return matrix;
    }
    ComplexMatrix one = ComplexMatrix.identity(1);
    return matrix.timesBlocks(
        anchors.stream()
            .map(
                anchor ->
                    anchor.kind() == BasisKind.DERIVATIVE
                        ? block.apply(tx.frame(anchor.position()))
                        : one)
            .toList());
  }
}
