package capa.estimation.select;

import capa.estimation.detect.SearchRegion;
import capa.estimation.fit.LevenbergMarquardt;
import capa.model.Scatterer;
import capa.scenario.EstimationOptions;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What a target must explain to be kept, and how many there may be.
 *
 * @param threshold that of the likelihood-ratio test, in units of the noise
 */
record OrderCriterion(
    double threshold, int maxTargets, SearchRegion region, EstimationOptions options) {
  /**
   * The least energy of a target: clear of the noise and of the envelopes' errors, and within the
   * dynamic range.
   */
  double minEnergy(TargetSet set) {
    return Math.max(set.residual().scaled(threshold), leastOnAnyNoise(set));
  }

  /**
   * The same for a peak that is worth a try. Other targets may be inflating the residual's
   * variance.
   */
  double minPeak(TargetSet set, double dominantShare) {
    return Math.max(
        leastOnAnyNoise(set), Math.min(minEnergy(set), dominantShare * set.residual().energy()));
  }

  /** The part of {@link #minEnergy} that holds however little the residual turns out to be. */
  double leastOnAnyNoise(TargetSet set) {
    double strongest = set.targets().stream().mapToDouble(Scatterer::energy).max().orElse(0);
    return Math.max(
        threshold * set.residual().stated(),
        Math.max(
            set.truncationError(region::contains),
            strongest * Math.pow(10, -options.dynamicRange() / 10)));
  }

  /** How many targets may still be added. A given count is of those in the region. */
  int room(TargetSet set) {
    Integer count = options.count();
    long inside = Scatterer.positions(set.targets()).stream().filter(region::contains).count();
    return Math.max(
        0, Math.min(maxTargets - set.size(), count == null ? maxTargets : count - (int) inside));
  }

  /** The set without the targets that the others have made needless, the least needed first. */
  TargetSet pruned(TargetSet set) {
    for (List<Integer> group : set.groups()) {
      ToDoubleFunction<Integer> unique =
          group.size() == 1 ? n -> set.get(group.get(n)).energy() : set.fit(group)::uniqueEnergy;
      int weakest =
          Collections.min(
              IntStream.range(0, group.size()).boxed().toList(),
              Comparator.comparingDouble(unique));
      if (unique.applyAsDouble(weakest) < minEnergy(set)) {
        TargetSet fewer = set.without(group.get(weakest)).refined(LevenbergMarquardt.ROUGH);
        if (fewer.residual().energy() - set.residual().energy() < minEnergy(set)) {
          return pruned(fewer);
        }
      }
    }
    return set;
  }
}
