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
 * @param weights snapshot after snapshot, as the fixed method takes them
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
    @Nullable PlaneMap beamPattern) {

  public DesignReport {
    if (snapshots < 1 || weights.size() % snapshots != 0) {
      throw new IllegalArgumentException(
          weights.size() + " weights do not make " + snapshots + " snapshots");
    }
  }

  public static DesignReport of(Design design, @Nullable PlaneMap beamPattern) {
    return new DesignReport(
        design.method(),
        design.basis(),
        design.weights().rows(),
        design.weights().entries(),
        design.anchors(),
        design.trace(),
        design.lowerBound(),
        design.iterations(),
        design.starts(),
        design.stopReason(),
        design.history(),
        beamPattern);
  }

  public Design toDesign() {
    return new Design(
        method,
        basis,
        anchors,
        ComplexMatrix.ofRows(snapshots, weights),
        iterations,
        objectiveHistory,
        stopReason,
        starts,
        trace,
        lowerBound,
        List.of());
  }
}
