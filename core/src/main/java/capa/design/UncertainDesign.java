package capa.design;

import capa.integration.Ensemble;
import capa.kernel.InnerProducts;
import capa.manifold.Descent;
import capa.manifold.StopReason;
import capa.matrix.ComplexMatrix;
import capa.matrix.Whitening;
import capa.model.Basis;
import capa.model.Physics;
import capa.model.SampleTimes;
import capa.parallel.Work;
import capa.scenario.Anchor;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Complex;
import capa.scene.Target;
import capa.uncertainty.BeamGroups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Designs currents for uncertain positions, by minimising the mean trace over samples of them.
 * Groups of targets whose beams cannot overlap are designed apart, each at unit power. A group with
 * the mean trace f then gets a power proportional to √f, which minimises the sum.
 *
 * @param weights the weights of the centred functions at each frequency
 * @param history the mean trace after each iteration, on the objective's scale
 */
record UncertainDesign(
    List<ComplexMatrix> weights, List<Double> history, StopReason stopReason, int starts) {
  /** The mean of a few hundred samples is not known more closely than this. */
  private static final double TOLERANCE = 5e-3;

  /**
   * Basis functions that are more nearly dependent than this would magnify the error of the
   * ensemble's coarse nodes.
   */
  private static final double INDEPENDENT = 1e-3;

  private record Part(int[] columns, List<ComplexMatrix> weights, Descent descent) {}

  static UncertainDesign of(Scenario scenario, Physics physics, List<Anchor> anchors) {
    List<List<Integer>> groups = BeamGroups.of(physics, scenario.scene().targets());
    List<Part> parts =
        Work.map(groups.size(), true, i -> design(scenario, physics, anchors, groups.get(i)));
    List<ComplexMatrix> weights =
        InnerProducts.zeros(
            physics.frequencyCount(), scenario.snapshots(), Basis.owners(anchors).length);
    Descent longest = parts.get(0).descent;
    for (Part part : parts) {
      double amplitude = StrictMath.exp((part.descent.value() - parts.get(0).descent.value()) / 4);
      for (int f = 0; f < weights.size(); f++) {
        ComplexMatrix scaled = part.weights.get(f).times(amplitude);
        for (int i = 0; i < part.columns.length; i++) {
          weights.get(f).setBlock(0, part.columns[i], scaled.block(0, scaled.rows(), i, 1));
        }
      }
      longest = part.descent.iterations() > longest.iterations() ? part.descent : longest;
    }
    double[] roots = new double[longest.iterations() + 1];
    for (Part part : parts) {
      List<Double> values = part.descent.history();
      for (int i = 0; i < roots.length; i++) {
        roots[i] += StrictMath.exp(values.get(Math.min(i, values.size() - 1)) / 2);
      }
    }
    return new UncertainDesign(
        weights,
        Arrays.stream(roots).mapToObj(root -> 2 * StrictMath.log(root)).toList(),
        longest.stopReason(),
        Objects.requireNonNullElse(scenario.design().starts(), 1));
  }

  private static Part design(
      Scenario scenario, Physics physics, List<Anchor> all, List<Integer> group) {
    List<Anchor> anchors = all.stream().filter(anchor -> group.contains(anchor.target())).toList();
    List<Target> targets = group.stream().map(scenario.scene().targets()::get).toList();
    List<Complex> reflections = targets.stream().map(Target::reflection).toList();
    String field = "targets[" + group.get(0) + "].positionCovariance";
    List<Whitening> whitenings = new ArrayList<>();
    List<WhitenedProblem.Channel> channels = new ArrayList<>();
    SampleTimes times = SampleTimes.of(scenario.scene(), scenario.snapshots());
    for (Ensemble ensemble : Ensemble.of(physics, times, anchors, targets, field)) {
      Whitening whitening = Whitening.of(ensemble.basisGram(), INDEPENDENT);
      whitenings.add(whitening);
      channels.add(WhitenedProblem.Channel.of(whitening, ensemble, reflections));
    }
    WhitenedProblem problem =
        new WhitenedProblem(physics.parameters(), scenario.design().horizon(), channels);
    Descent best =
        new Smgd(problem, scenario)
            .solveSampled(
                WarmStarts.coordinates(scenario, physics, anchors, problem, whitenings)
                    .orElse(null),
                TOLERANCE);
    if (!Double.isFinite(best.value())) {
      throw new RejectedException(
          new Notice(
              "singular",
              field,
              "holds positions that have no bound: the receiver cannot tell them from another target's"));
    }
    int[] owners = Basis.owners(all);
    int[] columns =
        IntStream.range(0, owners.length)
            .filter(column -> group.contains(owners[column]))
            .toArray();
    return new Part(
        columns,
        physics.perFrequency(f -> problem.weights(best.point(), f, whitenings.get(f))),
        best);
  }
}
