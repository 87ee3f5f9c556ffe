package capa.files;

import capa.Capa;
import capa.design.Design;
import capa.integration.BMatrices;
import capa.integration.Integrals;
import capa.matrix.ComplexMatrix;
import capa.scenario.DesignOptions;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Axis;
import capa.scene.Scene;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The B-matrices, their factors, and what else it takes to recompute the bound from them. */
public record MatrixExport(Scenario scenario, Integrals integrals, Design design) {
  public static final List<String> NAMES =
      List.of(
          "B0",
          "B1",
          "B2",
          "B3",
          "T",
          "G",
          "weights",
          "reflections",
          "c0",
          "noise",
          "power",
          "known");

  /** The named arrays; with no names, all that are within the size limit. */
  public Map<String, NumericArray> arrays(List<String> wanted, List<Notice> warnings) {
    BMatrices matrices = Capa.bMatrices(scenario, integrals);
    if (wanted.isEmpty()
        && !scenario.scene().actualPositions().equals(scenario.scene().positions())) {
      warnings.add(
          new Notice(
              "at-aimed-positions",
              "targets",
              "the matrices are at position, not truePosition, so they give design.trace and not crb.trace"));
    }
    Map<String, NumericArray> arrays = new LinkedHashMap<>();
    for (String name : wanted.isEmpty() ? NAMES : wanted) {
      try {
        arrays.put(name, array(name, matrices));
      } catch (RejectedException e) {
        if (!wanted.isEmpty()) {
          throw e;
        }
        warnings.add(new Notice("left-out", name, "is left out: " + e.errors().get(0).message()));
      }
    }
    return arrays;
  }

  private NumericArray array(String name, BMatrices matrices) {
    Scene scene = scenario.scene();
    return switch (name) {
      case "B0" -> NumericArray.of(matrices.b0());
      case "B1" -> NumericArray.of(matrices.b1());
      case "B2" -> NumericArray.of(matrices.b2());
      case "B3" -> NumericArray.of(matrices.b3());
      case "T" -> NumericArray.of(matrices.transmit());
      case "G" -> NumericArray.of(matrices.receiveGram());
      case "weights" -> NumericArray.of(weights());
      case "reflections" ->
          NumericArray.of(ComplexMatrix.ofRows(1, scene.reflections()), scene.targets().size());
      case "c0" -> NumericArray.scalar(scene.channelGain());
      case "noise" -> NumericArray.scalar(scene.averagedNoise());
      case "power" -> NumericArray.scalar(scene.power());
      case "known" ->
          NumericArray.vector(
              Stream.of(Axis.values()).map(a -> scene.knownAxes().contains(a) ? 1.0 : 0).toList());
      default -> throw new IllegalArgumentException(name);
    };
  }

  /** The weights of the basis. Currents that are their own basis get a scaled identity matrix. */
  private ComplexMatrix weights() {
    if (design.phaseOnly() != null || design.method() == DesignOptions.Method.GIVEN) {
      throw new RejectedException(
          new Notice(
              "does-not-apply",
              "weights",
              "a phase-only or a given current is no weighted sum of the basis; export the current"));
    }
    if (!integrals.anchors().isEmpty()) {
      return design.weights();
    }
    ComplexMatrix gram = integrals.basisGram();
    double power = IntStream.range(0, gram.rows()).mapToDouble(i -> gram.get(i, i).re()).sum();
    return ComplexMatrix.identity(gram.rows()).times(Math.sqrt(scenario.scene().power() / power));
  }
}
