package capa.events;

import capa.design.Design;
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
    List<Double> frequencies) {

  public DesignReport {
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
        List.of());
  }

  /** Null for a one-way link, which has no design to show. */
  static @Nullable DesignReport ifAny(@Nullable Design design, @Nullable PlaneMap beamPattern) {
    return design == null || design.method() == DesignOptions.Method.NONE
        ? null
        : of(design, beamPattern);
  }

  public static DesignReport of(Design design, @Nullable PlaneMap beamPattern) {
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
        design.frequencies());
  }

  public Design toDesign() {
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
        null,
        null,
        List.of());
  }
}
