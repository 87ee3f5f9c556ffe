package capa.design;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Marks a current of one amplitude.
 *
 * @param bits that set each phase, if it is quantised
 * @param phases in degrees, snapshot after snapshot, of each element or half-wavelength cell. Empty
 *     for a continuous rectangle with no bits, whose phase is that of the design's weighted
 *     functions
 */
public record PhaseOnly(@Nullable Integer bits, List<Double> phases) {}
