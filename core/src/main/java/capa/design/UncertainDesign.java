package capa.design;

import capa.current.Basis;
import capa.integration.Ensemble;
import capa.manifold.Descent;
import capa.manifold.StopReason;
import capa.matrix.ComplexMatrix;
import capa.matrix.Whitening;
import capa.parallel.Work;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Scene;
import capa.uncertainty.Groups;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Currents for uncertain positions: the least mean trace over samples. Groups whose beams cannot
 * overlap are designed apart, each at unit power; a group with mean trace f then gets power ∝ √f,
 * which minimises the sum.
 *
 * @param weights for the centred functions, at about unit power
 * @param history the mean trace, on the objective's scale
 */
record UncertainDesign(
    ComplexMatrix weights, List<Double> history, StopReason stopReason, int starts) {
  /** The mean of a few hundred samples is not known more closely than this. */
  private static final double TOLERANCE = 5e-3;

  /** Nearer dependence than this would magnify the error of the ensemble's coarse nodes. */
  private static final double INDEPENDENT = 1e-3;

  private record Part(int[] columns, ComplexMatrix weights, Descent descent) {}

  static UncertainDesign of(Scenario scenario, Basis basis) {
    List<List<Integer>> groups = Groups.of(scenario.scene());
    List<Part> parts = Work.map(groups.size(), true, i -> design(scenario, basis, groups.get(i)));
    ComplexMatrix weights = new ComplexMatrix(scenario.snapshots(), basis.owners().length);
    Descent longest = parts.get(0).descent;
    for (Part part : parts) {
      ComplexMatrix scaled =
          part.weights.times(
              StrictMath.exp((part.descent.value() - parts.get(0).descent.value()) / 4));
      for (int i = 0; i < part.columns.length; i++) {
        weights.setBlock(0, part.columns[i], scaled.block(0, scaled.rows(), i, 1));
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

  private static Part design(Scenario scenario, Basis whole, List<Integer> group) {
    Scene scene = scenario.scene();
    Basis basis =
        new Basis(
            scene,
            whole.anchors().stream().filter(anchor -> group.contains(anchor.target())).toList());
    Ensemble ensemble = Ensemble.of(basis, group);
    Whitening whitening = Whitening.of(ensemble.basisGram(), INDEPENDENT);
    Problem problem =
        Problem.of(
            whitening,
            ensemble.delivered(),
            ensemble.receiveGrams(),
            group.stream().map(n -> scene.targets().get(n).reflection()).toList());
    Descent best =
        new Smgd(problem, scenario)
            .solveSampled(
                WarmStarts.coordinates(scenario, basis, whitening).orElse(null), TOLERANCE);
    if (!Double.isFinite(best.value())) {
      throw new RejectedException(
          new Notice(
              "singular",
              "targets[" + group.get(0) + "].positionCovariance",
              "holds positions that have no bound: the receiver cannot tell them from another target's"));
    }
    int[] owners = whole.owners();
    int[] columns =
        IntStream.range(0, owners.length)
            .filter(column -> group.contains(owners[column]))
            .toArray();
    return new Part(
        columns, problem.unpack(best.point()).times(whitening.matrix().transpose()), best);
  }
}
