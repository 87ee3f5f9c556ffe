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
 * @param anchors where the basis functions are focused; empty unless the current is made of such
 *     functions
 * @param weights a row for each snapshot of each of the {@code frequencies} in turn, and a column
 *     for each basis function. They are scaled to the scene's power
 * @param history the objective in m², at the start and after each iteration of the best start: the
 *     trace of the bound, or its mean over uncertain positions
 * @param starts how many starting points were tried
 * @param trace the trace of the bound at the positions aimed at, in m²; with a horizon, that of the
 *     positions predicted then
 * @param lowerBound a certified lower bound on that trace. It holds for any number of snapshots
 *     that are sent at the same times as these, but only for currents in this basis that keep to
 *     the constraints, so another basis may do far better. It is absent unless the current was
 *     optimised
 * @param frequencies those at which the basis functions are focused, in Hz: one for each frequency
 *     of the band, or one for a current that is sent unchanged at all. Empty for the scene's
 *     carrier
 * @param phaseOnly present if the current has one amplitude
 * @param referenceTrace what this design is compared with, in m²: the trace without users and with
 *     a free amplitude, or for a given current that of capa's own design
 * @param users the SINR and the rate that each user achieves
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
    List<Notice> warnings,
    List<Double> frequencies,
    @Nullable PhaseOnly phaseOnly,
    @Nullable Double referenceTrace,
    List<Service> users) {

  /** A design for the carrier of the scene in which it is used. */
  public Design(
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
      List<Notice> warnings) {
    this(
        method,
        basis,
        anchors,
        weights,
        iterations,
        history,
        stopReason,
        starts,
        trace,
        lowerBound,
        warnings,
        List.of(),
        null,
        null,
        List.of());
  }

  /** How many currents are sent at each frequency. */
  public int snapshots() {
    return weights.rows() / Math.max(1, frequencies.size());
  }
}
