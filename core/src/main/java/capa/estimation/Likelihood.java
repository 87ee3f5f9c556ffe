package capa.estimation;

import capa.bound.Information;
import capa.current.Lighting;
import capa.matrix.ComplexMatrix;
import capa.physics.Antenna;
import capa.physics.Layout;
import capa.physics.Parameters;
import capa.scene.Point;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The likelihood of a reception, with the gains projected out.
 *
 * @param lighting ties a target's snapshots, and in a coherent band its frequencies, to one gain;
 *     without it each has a gain of its own
 */
record Likelihood(Reception reception, Parameters parameters, @Nullable Lighting lighting) {

  /**
   * Echoes can be 170 dB above their noise, so what is delivered must be known to nearly every
   * digit.
   */
  static final double LIGHTING_TOLERANCE = 1e-13;

  Likelihood {
    parameters = lighting == null ? parameters.incoherent() : parameters;
  }

  /** The same model of other samples at the same frequencies. */
  Likelihood of(Reception other) {
    return new Likelihood(other, parameters, lighting);
  }

  /** The same model with a gain at each frequency. */
  Likelihood incoherent() {
    return new Likelihood(reception, parameters.incoherent(), lighting);
  }

  /** Where the paths begin; absent if the targets emit, or if nothing is known of it. */
  @Nullable Antenna transmitter() {
    return reception.paired() != null
        ? reception.paired()
        : lighting == null ? null : lighting.transmitter();
  }

  /** How many complex gains each target has. */
  int gainCount() {
    return parameters.groups() * (lighting == null ? reception.snapshots() : 1);
  }

  Layout layout(List<Point> positions) {
    return new Layout(parameters, reception.rx(), transmitter(), positions);
  }

  Optional<Fit> at(List<Placement> placements) {
    return at(placements, f -> new ComplexMatrix(reception.snapshots(), placements.size()));
  }

  /**
   * The fit at these places, from a guess of each frequency's amplitudes; empty if it is singular.
   */
  Optional<Fit> at(List<Placement> placements, IntFunction<ComplexMatrix> guess) {
    GainSolver solver = new GainSolver(this, placements);
    List<GainFit> groups =
        reception.map(
            parameters.groups(), group -> solver.solve(parameters.frequenciesOf(group), guess));
    Information information = new Information(parameters, placements.size());
    double[] pull = new double[parameters.slopes() * placements.size()];
    for (GainFit group : groups) {
      information.add(group.projection(), group.gains());
      group.addPull(pull);
    }
    return information
        .inverse()
        .map(inverse -> new Fit(placements, groups, pull, information.matrix(), inverse.matrix()));
  }
}
