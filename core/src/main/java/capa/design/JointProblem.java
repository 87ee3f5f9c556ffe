package capa.design;

import capa.integration.Ensemble;
import capa.integration.Factors;
import capa.manifold.Objective;
import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import capa.matrix.Whitening;
import capa.model.Basis;
import capa.model.Physics;
import capa.model.SampleTimes;
import capa.scenario.Anchor;
import capa.scenario.Scenario;
import capa.scene.Scene;
import capa.scene.Target;
import capa.uncertainty.BeamGroups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * A design problem at one frequency with all targets in one set of coordinates. A constraint needs
 * this, because it ties together groups of targets that could otherwise be designed apart.
 *
 * @param nominal the problem at the positions aimed at
 * @param parts the problems whose traces add up: the nominal one, or one for each group of
 *     uncertain targets
 */
record JointProblem(
    Basis basis,
    ComplexMatrix basisGram,
    ComplexMatrix whitener,
    WhitenedProblem nominal,
    List<WhitenedProblem> parts) {

  /**
   * With uncertain positions, basis functions that are more nearly dependent than this would
   * magnify the quadrature error of the samples.
   */
  private static final double INDEPENDENT = 1e-6;

  static JointProblem of(
      Scenario scenario, Physics physics, List<Anchor> anchors, Factors factors) {
    Scene scene = scenario.scene();
    Whitening whitening =
        Whitening.of(factors.basisGram(), scene.hasSpread() ? INDEPENDENT : Whitening.INDEPENDENT);
    WhitenedProblem nominal =
        WhitenedProblem.nominal(scenario, physics, anchors, List.of(factors), List.of(whitening));
    List<WhitenedProblem> parts = new ArrayList<>();
    for (List<Integer> group :
        scene.hasSpread() ? BeamGroups.of(physics, scene.targets()) : List.<List<Integer>>of()) {
      List<Target> targets = group.stream().map(scene.targets()::get).toList();
      Ensemble ensemble =
          Ensemble.overAll(
              physics,
              SampleTimes.of(scene, scenario.snapshots()),
              anchors,
              targets,
              "targets[" + group.get(0) + "].positionCovariance");
      parts.add(
          new WhitenedProblem(
              physics.parameters(),
              scenario.design().horizon(),
              List.of(
                  WhitenedProblem.Channel.of(
                      whitening, ensemble, targets.stream().map(Target::reflection).toList()))));
    }
    return new JointProblem(
        Basis.of(physics, 0, anchors),
        factors.basisGram(),
        whitening.matrix(),
        nominal,
        parts.isEmpty() ? List.of(nominal) : parts);
  }

  boolean isSampled() {
    return parts.get(0) != nominal;
  }

  /** The logarithm of the sum of the parts' traces. Each call gives one with its own workspace. */
  Objective objective(int snapshots) {
    List<Objective> objectives = parts.stream().map(part -> part.objective(snapshots)).toList();
    return objectives.size() == 1
        ? objectives.get(0)
        : (point, gradient) -> {
          Arrays.fill(gradient, 0);
          double[] own = new double[gradient.length];
          double sum = 0;
          for (Objective objective : objectives) {
            double trace = StrictMath.exp(objective.evaluate(point, own));
            sum += trace;
            RealVectors.addScaled(gradient, trace, own);
          }
          RealVectors.scale(gradient, 1 / sum);
          return StrictMath.log(sum);
        };
  }

  /** Gives a new balanced starting point of unit norm at each call. */
  Supplier<ComplexMatrix> starts(int snapshots) {
    List<Starts> all = parts.stream().map(part -> new Starts(part, snapshots, 0)).toList();
    return () ->
        all.stream()
            .map(starts -> nominal.unpack(starts.balanced(), 0))
            .reduce((a, b) -> a.plus(1, b))
            .orElseThrow()
            .normalised();
  }

  /** Converts whitened coordinates into weights of the centred basis functions. */
  ComplexMatrix weights(ComplexMatrix coordinates) {
    return coordinates.times(whitener.transpose());
  }

  /** Converts weights of the centred basis functions into whitened coordinates. */
  ComplexMatrix coordinates(ComplexMatrix weights) {
    return weights.times(basisGram.transpose()).times(whitener.conjugate());
  }

  /** The nominal problem alone, restricted to the span of some orthonormal columns. */
  JointProblem nominalIn(ComplexMatrix span) {
    WhitenedProblem small = nominal.in(List.of(span));
    return new JointProblem(
        basis, basisGram, whitener.times(span.conjugate()), small, List.of(small));
  }
}
