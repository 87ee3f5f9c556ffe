package capa.current;

import capa.kernel.Rows;
import capa.matrix.ComplexMatrix;
import capa.matrix.Whitening;
import capa.model.Physics;
import capa.quadrature.Nodes;
import capa.scenario.BasisKind;
import capa.scenario.Notice;
import capa.scene.Point;
import java.util.List;

/**
 * A rectangle's current, sampled on a grid of cells and corrected so that every user keeps its
 * SINR. A user's stream has deep nulls at the other users, and the error of plain sampling would
 * fill them by several dB.
 *
 * @param samples a row for each snapshot; each sample carries the root of a cell's area
 */
public record SinrPreservingSamples(ComplexMatrix samples, List<Notice> warnings) {

  /** A loss of SINR above this many dB gets a warning. */
  private static final double NOTICEABLE = 0.005;

  /**
   * Replaces the samples' component in the span of the users' channels, so that the users receive
   * what the continuous current gives them. The orthogonal component is scaled to the power that is
   * left.
   */
  public static SinrPreservingSamples of(
      Current current, Nodes cells, List<Point> users, double tolerance) {
    Physics physics = current.physics();
    ComplexMatrix channels =
        Rows.of(physics.transmitSources(0, users, BasisKind.MATCHED)).sample(cells).conjugate();
    ComplexMatrix whitener =
        Whitening.of(channels.times(channels.adjoint()), Whitening.INDEPENDENT).matrix();
    ComplexMatrix orthonormal = whitener.adjoint().times(channels);
    ComplexMatrix sampled = current.conjugates(0).sample(cells).conjugate();
    ComplexMatrix orthogonal =
        sampled.plus(-1, sampled.times(orthonormal.adjoint()).times(orthonormal));
    ComplexMatrix received =
        current
            .within(users, tolerance, "users")
            .at(0, users, BasisKind.MATCHED)
            .times(whitener)
            .times(orthonormal);
    double left = physics.power() - received.normSquared();
    // If the users take nearly all of the power, the rest is rounding error and must not be scaled
    // up.
    double scale = left > 0 ? Math.min(2, Math.sqrt(left / orthogonal.normSquared())) : 0;
    double lost = 10 * StrictMath.log10(received.normSquared() / physics.power());
    return new SinrPreservingSamples(
        received.plus(scale, orthogonal).normalised().times(Math.sqrt(physics.power())),
        lost < NOTICEABLE
            ? List.of()
            : List.of(
                Notice.of(
                    "coarse-grid",
                    "grid",
                    "is too coarse for the users, who lose up to %.3f dB; use more cells",
                    lost)));
  }
}
