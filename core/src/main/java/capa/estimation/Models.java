package capa.estimation;

import capa.current.Excitation;
import capa.current.OrthogonalCurrent;
import capa.model.Parameters;
import capa.scene.Axis;
import capa.scene.Shape;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The models of one echo, from the smoothest likelihood to the sharpest.
 *
 * @param rough finds directions and curvatures: it has a gain at each frequency, and where it can
 *     it leaves the transmitter out
 * @param searched is fitted while targets are added
 * @param exact uses all that is known, and gives the estimates
 */
record Models(Likelihood rough, Likelihood searched, Likelihood exact) {

  static Models of(Reception reception, Parameters parameters, @Nullable Excitation excitation) {
    Likelihood exact = new Likelihood(reception, parameters, excitation);
    boolean needsTransmitter =
        excitation instanceof OrthogonalCurrent
            || (excitation != null
                && excitation.snapshots() > 1
                && !resolves(reception, parameters));
    Likelihood rough =
        needsTransmitter ? exact.incoherent() : new Likelihood(reception, parameters, null);
    return new Models(rough, exact.parameters().isCoherent() ? exact : rough, exact);
  }

  /** Whether the receiver has the extent to tell every free coordinate on its own. */
  private static boolean resolves(Reception reception, Parameters parameters) {
    Shape shape = reception.rx().aperture().shape();
    long extents = Stream.of(Axis.values()).filter(axis -> shape.extent(axis).length() > 0).count();
    return extents + 1 >= parameters.coordinates()
        && reception.nodes().count() > parameters.coordinates();
  }

  /** The same models of other samples at the same frequencies. */
  Models of(Reception other) {
    return of(other, parameters(), exact.excitation());
  }

  Reception reception() {
    return exact.reception();
  }

  Parameters parameters() {
    return exact.parameters();
  }

  /** Whether the searched likelihood ripples within a peak of the rough one. */
  boolean ripples() {
    return parameters().isCoherent();
  }

  /** These models with the exact one searched. */
  Models sharpest() {
    return new Models(rough, exact, exact);
  }
}
