package capa.estimation;

import capa.scenario.EstimationOptions;
import capa.scene.Coherence;
import org.jspecify.annotations.Nullable;

/**
 * How to locate targets in a {@link Recording}. The search is always blind.
 *
 * @param noise the variance of each sample's noise, if it is known
 */
public record RecordingOptions(
    Coherence coherence, @Nullable Double noise, EstimationOptions estimation) {

  public static final RecordingOptions DEFAULT =
      new RecordingOptions(
          Coherence.FULL,
          null,
          EstimationOptions.DEFAULT.withSearch(EstimationOptions.Search.BLIND));
}
