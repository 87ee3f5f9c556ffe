package capa.cli.track;

import capa.cli.LocalRunner;
import capa.events.Report;
import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Ways to choose each look's current. The filter and the estimator are the same in all. */
enum Strategy {
  /** The first look's design is always sent, even when the tracker asks for a search. */
  NEVER_REDESIGNED,
  /** The paper's one-snapshot design, at the predicted points. */
  POINT,
  /** The design for the predicted positions' uncertainty, which is what the tracker asks for. */
  UNCERTAINTY_AWARE;

  /** A designer for one run. */
  Function<Scenario, Report> designer() {
    AtomicReference<@Nullable Report> first = new AtomicReference<>();
    return switch (this) {
      case NEVER_REDESIGNED ->
          look ->
              Objects.requireNonNull(
                  first.updateAndGet(kept -> kept != null ? kept : LocalRunner.compute(look)));
      case POINT -> look -> LocalRunner.compute(atPoints(look));
      case UNCERTAINTY_AWARE -> LocalRunner::compute;
    };
  }

  private static Scenario atPoints(Scenario look) {
    return look.withDesign(
            look.design()
                .withWarmStart(null)
                .withMaxIterations(DesignOptions.DEFAULT.maxIterations()))
        .withScene(
            look.scene()
                .withTargets(
                    look.scene().targets().stream()
                        .map(target -> target.withUncertainty(null))
                        .toList()));
  }
}
