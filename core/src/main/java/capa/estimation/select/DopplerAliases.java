package capa.estimation.select;

import capa.estimation.detect.LobeSearch;
import capa.estimation.detect.VelocitySearch;
import capa.estimation.fit.Fit;
import capa.estimation.fit.Residual;
import capa.model.Measurements;
import capa.model.SampleTimes;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Chooses among the velocities that look alike from pulse to pulse. A band tells them apart by the
 * change of range within the pulses, and samples that take turns by their phases.
 */
public final class DopplerAliases {
  /**
   * A strong target that was expected keeps its alias unless the residual is this many standard
   * deviations above the noise's mean energy.
   */
  private static final double SUSPECT = 1.5;

  private DopplerAliases() {}

  /**
   * The fit of one target at a neighbouring alias, if that is to be preferred. One beyond the span
   * that was searched must be clearly better.
   */
  static Optional<Fit> better(TargetSet set, int target, VelocitySearch search) {
    SignalModel model = set.model();
    SampleTimes times = model.data().times();
    if (!model.parameters().hasVelocity()
        || !set.get(target).isPoint()
        || model.data().frequencyCount() + times.snapshots().length + times.channels().length
            == 1) {
      return Optional.empty();
    }
    Scatterer own = set.get(target);
    Residual residual = set.residual();
    double deviation = Math.sqrt(residual.freedom()) * residual.stated();
    if (residual.energy() < residual.freedom() * residual.stated() + SUSPECT * deviation
        && own.energy() > LocalSearch.UNMISTAKABLE * deviation
        && search.region().confines()) {
      return Optional.empty();
    }
    Interval span = search.span(model.pathRate(own.withMotion(search.region().velocity(), 0)));
    return neighbours(set, target, search)
        .filter(
            fit -> {
              int gained =
                  (isWithin(span, model, fit.targets().get(0)) ? 1 : 0)
                      - (isWithin(span, model, own) ? 1 : 0);
              double margin =
                  gained == 0 ? -fit.residual().variance() : gained * LobeSearch.margin(fit);
              return fit.residualEnergy() < set.residual().energy() + margin;
            })
        .min(Comparator.comparingDouble(Fit::residualEnergy));
  }

  /** Another velocity that the user's highest speed allows, and that is possible too. */
  public static Optional<Point> rival(TargetSet set, int target, VelocitySearch search) {
    return !set.model().parameters().hasVelocity() || !search.isConfined()
        ? Optional.empty()
        : neighbours(set, target, search)
            .filter(fit -> fit.residualEnergy() < set.residual().energy() + LobeSearch.margin(fit))
            .map(fit -> fit.targets().get(0).velocity())
            .findFirst();
  }

  private static Stream<Fit> neighbours(TargetSet set, int target, VelocitySearch search) {
    Scatterer own = set.get(target);
    Measurements echo = set.isolate(List.of(target)).data();
    double rate = set.model().pathRate(own);
    return Stream.of(-1, 1)
        .filter(
            periods ->
                !search.isConfined()
                    || Math.abs(rate + periods * search.period()) <= search.span(0).max())
        .flatMap(periods -> search.alias(echo, own, periods).stream());
  }

  private static boolean isWithin(Interval span, SignalModel model, Scatterer target) {
    double rate = model.pathRate(target);
    return span.clamp(rate) == rate;
  }
}
