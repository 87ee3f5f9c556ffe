package capa.design;

import capa.manifold.StopReason;
import capa.matrix.ComplexMatrix;
import capa.scenario.Anchor;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.Notice;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A transmit current, and how it was found.
 *
 * @param anchors where the basis functions are focused; empty for the random current
 * @param weights one row a snapshot and one column a basis function; they spend the scene's power
 * @param history the objective in m², at the start and after each iteration of the best start: the
 *     trace of the bound, or its mean over uncertain positions
 * @param starts how many starting points were tried
 * @param trace the trace of the bound at the positions aimed at, in m²
 * @param lowerBound a proven floor of that trace for any currents in the basis; absent unless
 *     optimised
 */
public record Design(
    DesignOptions.Method method,
    BasisKind basis,
    List<Anchor> anchors,
    ComplexMatrix weights,
    int iterations,
    List<Double> history,
    StopReason stopReason,
    int starts,
    double trace,
    @Nullable Double lowerBound,
    List<Notice> warnings) {}
