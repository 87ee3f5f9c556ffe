package capa.events;

import capa.Outcome;
import capa.design.Design;
import capa.design.PhaseOnly;
import capa.manifold.StopReason;
import capa.matrix.ComplexMatrix;
import capa.scenario.Anchor;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scene.Complex;
import capa.scene.PlaneMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Design} as users read it.
 *
 * @param snapshots at each frequency
 * @param weights snapshot after snapshot, as the fixed method takes them, for each of the
 *     frequencies in turn
 * @param frequencies those of {@link Design#frequencies}
 * @param amplitude absent if it is free
 * @param phases those of {@link PhaseOnly#phases}, if there are any
 * @param referenceTrace that of {@link Design#referenceTrace}
 * @param loss the trace over the reference trace
 * @param streamPatterns the beam pattern of each user's stream alone
 */
public record DesignReport(
    DesignOptions.Method method,
    BasisKind basis,
    int snapshots,
    List<Complex> weights,
    List<Anchor> anchors,
    double trace,
    @Nullable Double lowerBound,
    int iterations,
    int starts,
    StopReason stopReason,
    List<Double> objectiveHistory,
    @Nullable PlaneMap beamPattern,
    List<Double> frequencies,
    DesignOptions.@Nullable Amplitude amplitude,
    @Nullable Integer phaseBits,
    @Nullable List<Double> phases,
    @Nullable Double referenceTrace,
    @Nullable Double loss,
    @Nullable List<PlaneMap> streamPatterns) {

  public DesignReport {
    if (phaseBits != null && phases == null) {
      throw new IllegalArgumentException("has phaseBits, but not the phases that were sent");
    }
    long rows = (long) snapshots * Math.max(1, frequencies.size());
    if (snapshots < 1 || rows > Integer.MAX_VALUE || weights.size() % rows != 0) {
      throw new IllegalArgumentException(
          weights.size()
              + " weights do not make "
              + snapshots
              + " snapshots"
              + (frequencies.size() > 1
                  ? " at each of " + frequencies.size() + " frequencies"
                  : ""));
    }
  }

  /** A design for the carrier of the scene in which it is used. */
  public DesignReport(
      DesignOptions.Method method,
      BasisKind basis,
      int snapshots,
      List<Complex> weights,
      List<Anchor> anchors,
      double trace,
      @Nullable Double lowerBound,
      int iterations,
      int starts,
      StopReason stopReason,
      List<Double> objectiveHistory,
      @Nullable PlaneMap beamPattern) {
    this(
        method,
        basis,
        snapshots,
        weights,
        anchors,
        trace,
        lowerBound,
        iterations,
        starts,
        stopReason,
        objectiveHistory,
        beamPattern,
        List.of(),
        null,
        null,
        null,
        null,
        null,
        null);
  }

  /** The design's report, or null for a one-way link, which has no design to show. */
  static @Nullable DesignReport ifAny(@Nullable Design design, @Nullable Outcome outcome) {
    return design == null || design.method() == DesignOptions.Method.NONE
        ? null
        : outcome == null
            ? of(design, null)
            : of(design, outcome.beamPattern(), outcome.streamPatterns());
  }

  public static DesignReport of(Design design, @Nullable PlaneMap beamPattern) {
    return of(design, beamPattern, List.of());
  }

  private static DesignReport of(
      Design design, @Nullable PlaneMap beamPattern, List<PlaneMap> streams) {
    PhaseOnly phaseOnly = design.phaseOnly();
    Double reference = design.referenceTrace();
    return new DesignReport(
        design.method(),
        design.basis(),
        design.snapshots(),
        design.weights().entries(),
        design.anchors(),
        design.trace(),
        design.lowerBound(),
        design.iterations(),
        design.starts(),
        design.stopReason(),
        design.history(),
        beamPattern,
        design.frequencies(),
        phaseOnly == null ? null : DesignOptions.Amplitude.CONSTANT,
        phaseOnly == null ? null : phaseOnly.bits(),
        phaseOnly == null || phaseOnly.phases().isEmpty() ? null : phaseOnly.phases(),
        reference,
        reference == null ? null : Double.valueOf(design.trace() / reference),
        streams.isEmpty() ? null : streams);
  }

  public Design toDesign() {
    boolean constant =
        amplitude == DesignOptions.Amplitude.CONSTANT || phaseBits != null || phases != null;
    return new Design(
        method,
        basis,
        anchors,
        ComplexMatrix.ofRows(snapshots * Math.max(1, frequencies.size()), weights),
        iterations,
        objectiveHistory,
        stopReason,
        starts,
        trace,
        lowerBound,
        List.of(),
        frequencies,
        constant ? new PhaseOnly(phaseBits, phases == null ? List.of() : phases) : null,
        referenceTrace,
        List.of());
  }
}
