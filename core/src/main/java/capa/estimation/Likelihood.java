package capa.estimation;

import capa.bound.FisherInformation;
import capa.current.Excitation;
import capa.matrix.ComplexMatrix;
import capa.model.ArrayGeometry;
import capa.model.ParameterMap;
import capa.model.Parameters;
import capa.scene.Point;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The likelihood of a reception, with the gains projected out.
 *
 * @param excitation ties a target's snapshots, and in a coherent band its frequencies, to one gain;
 *     without it each has a gain of its own
 */
record Likelihood(Reception reception, Parameters parameters, @Nullable Excitation excitation) {

  /**
   * Echoes can be 170 dB above their noise, so what is delivered must be known to nearly every
   * digit.
   */
  static final double LIGHTING_TOLERANCE = 1e-13;

  Likelihood {
    parameters = excitation == null ? parameters.incoherent() : parameters;
  }

  /** The same model of other samples at the same frequencies. */
  Likelihood of(Reception other) {
    return new Likelihood(other, parameters, excitation);
  }

  /** The same model with a gain at each frequency. */
  Likelihood incoherent() {
    return new Likelihood(reception, parameters.incoherent(), excitation);
  }

  /** Where the paths begin; absent if the targets emit, or if nothing is known of it. */
  @Nullable ArrayGeometry transmitter() {
    return reception.paired() != null
        ? reception.paired()
        : excitation == null ? null : excitation.transmitter();
  }

  /** How many complex gains each target has. */
  int gainCount() {
    return parameters.groups() * (excitation == null ? reception.snapshots() : 1);
  }

  ParameterMap layout(List<Point> positions) {
    return new ParameterMap(parameters, reception.rx(), transmitter(), positions);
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
    FisherInformation information = new FisherInformation(parameters, placements.size());
    double[] pull = new double[parameters.derivatives() * placements.size()];
    for (GainFit group : groups) {
      information.add(group.projection(), group.gains());
      group.addPull(pull);
    }
    return information
        .inverse()
        .map(inverse -> new Fit(placements, groups, pull, information.matrix(), inverse.matrix()));
  }
}
