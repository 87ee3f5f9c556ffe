package capa.planning;

import capa.model.ArrayGeometry;
import capa.scenario.Anchor;
import capa.scenario.Limits;
import capa.scene.Complex;
import java.util.List;
import java.util.Map;

/** Checks the anchors and weights of a current that capa did not design in this job. */
record CurrentCheck(Violations violations, Map<String, ArrayGeometry> arrays, int snapshots) {
  /**
   * Checks {@code field.anchors} and {@code field.weights}, and tells whether the anchors are
   * valid.
   */
  boolean anchorsAndWeights(
      String field, List<Anchor> anchors, List<Complex> weights, int targets) {
    String name = field + ".anchors";
    boolean valid =
        violations.between(
                name, anchors.size(), 1, Limits.TARGETS + Limits.USERS + Limits.SPREAD_FUNCTIONS)
            && anchors.stream()
                .allMatch(
                    anchor ->
                        violations.inFront(name, anchor.position(), transmitter())
                            && violations.between(name, anchor.target(), 0, targets - 1));
    if (valid) {
      weights(
          field + ".weights",
          weights,
          anchors.stream().mapToInt(anchor -> anchor.kind().functionsPerTarget()).sum());
    }
    return valid;
  }

  private Map<String, ArrayGeometry> transmitter() {
    ArrayGeometry tx = arrays.get("tx");
    return tx == null ? Map.of() : Map.of("tx", tx);
  }

  void weights(String field, List<Complex> weights, int functions) {
    if (violations.require(
            weights.size() == snapshots * functions,
            "wrong-count",
            field,
            "needs %d [re, im] pairs (%d basis functions in each of %d snapshots), but has %d",
            snapshots * functions,
            functions,
            snapshots,
            weights.size())
        && weights.stream()
            .allMatch(weight -> violations.finite(field, weight.re(), weight.im()))) {
      double largest = weights.stream().mapToDouble(Complex::abs).max().orElse(1);
      if (violations.require(
          largest > 0, "zero-current", field, "are all zero, so no current flows")) {
        violations.positive(field, largest, 1e-100, 1e100);
      }
    }
  }
}
