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
 * A rectangle's current on a grid of cells, mended so that its users hear the same. A stream has
 * deep nulls at the other users, which the error of plain samples would fill by several dB.
 *
 * @param samples a row for each snapshot, with the root of a cell's area
 */
public record SinrPreservingSamples(ComplexMatrix samples, List<Notice> warnings) {

  /** A loss of SINR, in dB, that is worth a warning. */
  private static final double NOTICEABLE = 0.005;

  /**
   * Sets the part of the samples that the users hear to give the current's own integrals, and
   * scales the rest to the power that is left.
   */
  public static SinrPreservingSamples of(
      Current current, Nodes cells, List<Point> users, double tolerance) {
    Physics physics = current.physics();
    ComplexMatrix channels =
        Rows.of(physics.transmitSources(0, users, BasisKind.MATCHED)).sample(cells).conjugate();
    ComplexMatrix whitener =
        Whitening.of(channels.times(channels.adjoint()), Whitening.INDEPENDENT).matrix();
    ComplexMatrix orthonormal = whitener.adjoint().times(channels);
    ComplexMatrix plain = current.conjugates(0).sample(cells).conjugate();
    ComplexMatrix unheard = plain.plus(-1, plain.times(orthonormal.adjoint()).times(orthonormal));
    ComplexMatrix heard =
        current
            .within(users, tolerance, "users")
            .at(0, users, BasisKind.MATCHED)
            .times(whitener)
            .times(orthonormal);
    double left = physics.power() - heard.normSquared();
    // With nearly all the power heard, the rest is rounding, which must not be scaled up.
    double scale = left > 0 ? Math.min(2, Math.sqrt(left / unheard.normSquared())) : 0;
    double lost = 10 * StrictMath.log10(heard.normSquared() / physics.power());
    return new SinrPreservingSamples(
        heard.plus(scale, unheard).normalised().times(Math.sqrt(physics.power())),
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
