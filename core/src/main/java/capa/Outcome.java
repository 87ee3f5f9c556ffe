package capa;

import capa.bound.Bound;
import capa.bound.Spread;
import capa.estimation.Estimation;
import capa.scene.PlaneMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the last stage finds.
 *
 * @param bound at the true positions
 * @param spread present when positions are uncertain
 * @param beamPattern present when asked for
 * @param estimation absent when the bound alone was asked for
 * @param streamPatterns the beam pattern of each user's stream alone, when one is asked for
 */
public record Outcome(
    Bound bound,
    @Nullable Spread spread,
    @Nullable PlaneMap beamPattern,
    @Nullable Estimation estimation,
    List<PlaneMap> streamPatterns) {

  /** The outcome of a scene with no users. */
  public Outcome(
      Bound bound,
      @Nullable Spread spread,
      @Nullable PlaneMap beamPattern,
      @Nullable Estimation estimation) {
    this(bound, spread, beamPattern, estimation, List.of());
  }
}
