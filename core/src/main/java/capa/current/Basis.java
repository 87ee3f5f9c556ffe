package capa.current;

import capa.kernel.Frame;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.scenario.Anchor;
import capa.scenario.BasisKind;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The functions (b) of which a current is the weighted sum: the conjugates of the anchors' rows on
 * the transmitter. Computation uses the centred rows of {@link Frame}; users see weights for the
 * Cartesian ones.
 */
public record Basis(Scene scene, List<Anchor> anchors) {
  public List<Source> sources() {
    List<Source> sources = new ArrayList<>(anchors.size());
    for (Anchor anchor : anchors) {
      sources.add(
          Source.of(scene.tx().centre(), anchor.position(), scene.wavenumber(), anchor.kind()));
    }
    return sources;
  }

  public List<Point> positions() {
    return anchors.stream().map(Anchor::position).toList();
  }

  /** For each function, the target that it serves. */
  public int[] owners() {
    return anchors.stream()
        .flatMapToInt(
            anchor ->
                IntStream.range(0, anchor.kind().functionsPerTarget()).map(i -> anchor.target()))
        .toArray();
  }

  /** Weights (a row a snapshot) for the centred functions, from those for the Cartesian ones. */
  public ComplexMatrix centredWeights(ComplexMatrix cartesian) {
    return convert(cartesian, frame -> frame.toCartesian(scene.wavenumber()).conjugate());
  }

  /** The inverse of {@link #centredWeights}. */
  public ComplexMatrix cartesianWeights(ComplexMatrix centred) {
    return convert(centred, frame -> frame.fromCartesian(scene.wavenumber()).conjugate());
  }

  /** Integrals with a column for each Cartesian function, from those for the centred ones. */
  public ComplexMatrix cartesianColumns(ComplexMatrix centred) {
    return convert(centred, frame -> frame.toCartesian(scene.wavenumber()).adjoint());
  }

  private ComplexMatrix convert(ComplexMatrix matrix, Function<Frame, ComplexMatrix> block) {
    if (matrix.columns() == anchors.size()) {
      return matrix;
    }
    ComplexMatrix one = ComplexMatrix.identity(1);
    return matrix.timesBlocks(
        sources().stream()
            .map(
                source -> source.kind() == BasisKind.DERIVATIVE ? block.apply(source.frame()) : one)
            .toList());
  }
}
