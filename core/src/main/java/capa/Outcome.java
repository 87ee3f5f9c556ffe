package capa;

import capa.bound.Bound;
import capa.bound.Spread;
import capa.estimation.Estimation;
import capa.scene.PlaneMap;
import org.jspecify.annotations.Nullable;

/**
 * What the last stage finds.
 *
 * @param bound at the true positions
 * @param spread present when positions are uncertain
 * @param beamPattern present when asked for
 * @param estimation absent when the bound alone was asked for
 */
public record Outcome(
    Bound bound,
    @Nullable Spread spread,
    @Nullable PlaneMap beamPattern,
    @Nullable Estimation estimation) {}
