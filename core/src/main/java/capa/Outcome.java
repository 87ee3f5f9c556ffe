package capa;

import capa.bound.Bound;
import capa.bound.Spread;
import capa.estimation.Estimation;
import capa.scenario.Notice;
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
 * @param warnings about the bound at the true positions, if those are not the ones aimed at; the
 *     plan, the design and the estimation hold their own warnings
 */
public record Outcome(
    Bound bound,
    @Nullable Spread spread,
    @Nullable PlaneMap beamPattern,
    @Nullable Estimation estimation,
    List<PlaneMap> streamPatterns,
    List<Notice> warnings) {

  /** An outcome with no warnings. */
  public Outcome(
      Bound bound,
      @Nullable Spread spread,
      @Nullable PlaneMap beamPattern,
      @Nullable Estimation estimation,
      List<PlaneMap> streamPatterns) {
    this(bound, spread, beamPattern, estimation, streamPatterns, List.of());
  }

  /** The outcome of a scene with no users. */
  public Outcome(
      Bound bound,
      @Nullable Spread spread,
      @Nullable PlaneMap beamPattern,
      @Nullable Estimation estimation) {
    this(bound, spread, beamPattern, estimation, List.of());
  }
}
