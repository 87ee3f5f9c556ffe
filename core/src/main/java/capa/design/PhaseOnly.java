package capa.design;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Marks a current of constant amplitude.
 *
 * @param bits the number of bits that set each phase, if the phases are quantised
 * @param phases in degrees, snapshot after snapshot, for each element or half-wavelength cell. The
 *     list is empty for a continuous rectangle with no bits, whose phase is that of the design's
 *     weighted functions
 */
public record PhaseOnly(@Nullable Integer bits, List<Double> phases) {}
