package capa.estimation;

import capa.scenario.EstimationOptions;
import capa.scene.Coherence;
import capa.scene.ElementErrors;
import capa.scene.Point;
import org.jspecify.annotations.Nullable;

/**
 * How to locate targets in a {@link Recording}. The search is always blind.
 *
 * @param noise the variance of each sample's noise, if it is known
 * @param txErrors those of each transmitting antenna. Channels that name one position share an
 *     antenna
 * @param rxErrors those of each receiving antenna
 * @param referencePosition where the reflector stood whose echo has divided each channel, if one
 *     has. Its own path is then put back
 */
public record RecordingOptions(
    Coherence coherence,
    @Nullable Double noise,
    EstimationOptions estimation,
    ElementErrors txErrors,
    ElementErrors rxErrors,
    @Nullable Point referencePosition) {

  public static final RecordingOptions DEFAULT =
      new RecordingOptions(
          Coherence.FULL,
          null,
          EstimationOptions.DEFAULT.withSearch(EstimationOptions.Search.BLIND));

  /** Options for antennas whose errors are not stated. */
  public RecordingOptions(
      Coherence coherence, @Nullable Double noise, EstimationOptions estimation) {
    this(coherence, noise, estimation, ElementErrors.NONE, ElementErrors.NONE);
  }

  /** Options for an echo that holds the whole of each path. */
  public RecordingOptions(
      Coherence coherence,
      @Nullable Double noise,
      EstimationOptions estimation,
      ElementErrors txErrors,
      ElementErrors rxErrors) {
    this(coherence, noise, estimation, txErrors, rxErrors, null);
  }
}
