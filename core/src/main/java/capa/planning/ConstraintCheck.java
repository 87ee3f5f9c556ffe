package capa.planning;

import capa.current.ExcitationKind;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.model.ArrayGeometry;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.GivenCurrent;
import capa.scenario.GridSize;
import capa.scenario.Limits;
import capa.scenario.Scenario;
import capa.scene.Scene;
import capa.scene.Units;
import capa.scene.User;
import java.util.List;
import java.util.Map;

/**
 * Checks users, phase-only currents and a user's own current, and refuses what cannot be combined.
 */
record ConstraintCheck(
    Scenario scenario, Map<String, ArrayGeometry> arrays, Violations violations) {

  void run() {
    if (!scenario.scene().users().isEmpty()) {
      users(scenario.scene());
    }
    ArrayGeometry tx = arrays.get("tx");
    if (scenario.design().isPhaseOnly() && tx != null) {
      phaseOnly(scenario.design(), tx);
    }
    GivenCurrent current = scenario.design().current();
    if (current != null && tx != null) {
      given(current, tx);
    }
  }

  private void users(Scene scene) {
    List<User> users = scene.users();
    violations.appliesIf(!scene.isOneWay(), "users", "a round trip, whose transmitter serves them");
    violations.appliesIf(
        scene.units() == Units.RADAR,
        "users",
        "radar units: give each target an rcs, and the power and noise in W or dBm");
    violations.appliesIf(
        scene.frequencies().equals(List.of(scene.frequency())),
        "users",
        "a scene at its carrier alone, with no band");
    DesignOptions design = scenario.design();
    violations.appliesIf(
        design.method() == DesignOptions.Method.SMGD,
        "users",
        "design.method smgd, which solves their relaxation exactly");
    violations.require(
        !design.isPhaseOnly(),
        "unsupported",
        phaseField(),
        "cannot be combined with users, whose streams are sent at once and so add to no constant amplitude");
    requireNoWarmStart("users");
    violations.appliesIf(
        design.finish() == DesignOptions.DEFAULT.finish()
            && design.direction() == DesignOptions.DEFAULT.direction(),
        design.finish() == DesignOptions.DEFAULT.finish() ? "design.direction" : "design.finish",
        "a design with no users");
    if (!violations.require(
        users.size() <= Limits.USERS,
        "too-many-users",
        "users",
        "lists %d users, but the limit is %d",
        users.size(),
        Limits.USERS)) {
      return;
    }
    ArrayGeometry tx = arrays.get("tx");
    for (int u = 0; u < users.size(); u++) {
      User user = users.get(u);
      String field = "users[" + u + "]";
      violations.clearOfArrays(
          field + ".position", user.position(), tx == null ? Map.of() : Map.of("tx", tx));
      violations.positive(field + ".noise", user.noise(), 1e-60, 1e60);
      violations.require(
          user.sinr() >= User.LOWEST_SINR && user.sinr() <= User.HIGHEST_SINR,
          "out-of-range",
          field + ".sinr",
          "comes to %.4g dB, but must be from %d to %d dB",
          user.sinr(),
          User.LOWEST_SINR,
          User.HIGHEST_SINR);
    }
  }

  private void phaseOnly(DesignOptions design, ArrayGeometry tx) {
    String field = phaseField();
    violations.between("design.phaseBits", design.phaseBits(), 1, Limits.PHASE_BITS);
    violations.appliesIf(
        design.method() == DesignOptions.Method.SMGD
            || design.method() == DesignOptions.Method.FIXED,
        field,
        "design.method smgd or fixed");
    violations.require(
        scenario.designedFor().scene().frequencies().size() == 1,
        "unsupported",
        field,
        "gives each point one phase shifter for the whole band, so set design.steering to carrier");
    if (ExcitationKind.of(scenario) == ExcitationKind.OPTIMISED) {
      requireNoWarmStart("a constant amplitude");
      violations.require(
          scenario.basis() == BasisKind.DERIVATIVE,
          "unsupported",
          "design.basis",
          "must be derivative for a constant amplitude, whose best phases need all of it; the basis called phase is not a phase-only current");
    }
    long phases = tx.halfWavelengthGrid().count() * scenario.snapshots();
    violations.require(
        phases <= Limits.CURRENT_SAMPLES || (!tx.isDiscrete() && design.phaseBits() == null),
        "too-large",
        field,
        "has %d phases to set, but the limit is %d; shrink tx or use fewer snapshots",
        phases,
        Limits.CURRENT_SAMPLES);
  }

  private String phaseField() {
    return scenario.design().phaseBits() == null ? "design.amplitude" : "design.phaseBits";
  }

  private void requireNoWarmStart(String constraint) {
    violations.require(
        scenario.design().warmStart() == null,
        "unsupported",
        "design.warmStart",
        "cannot be combined with %s, since a moved design would no longer keep to that",
        constraint);
  }

  private void given(GivenCurrent current, ArrayGeometry tx) {
    String field = "design.current";
    ComplexMatrix samples = current.samples();
    GridSize grid = current.grid();
    int count = scenario.scene().frequencies().size();
    GridSize elements = tx.halfWavelengthGrid();
    boolean fits =
        tx.isDiscrete()
            ? (tx.isRectangle() ? grid.equals(elements) : grid.count() == elements.count())
            : Math.min(grid.nx(), grid.ny()) >= 2;
    boolean shaped =
        violations.require(
                fits && samples.columns() == grid.count(),
                "wrong-shape",
                field,
                "has %d × %d values a snapshot, but tx needs %s",
                grid.nx(),
                grid.ny(),
                tx.isDiscrete()
                    ? elements.nx() + " × " + elements.ny()
                    : "a grid of at least 2 × 2 cells")
            && violations.require(
                samples.rows() > 0 && samples.rows() % count == 0,
                "wrong-shape",
                field,
                "has %d rows, which are not the same snapshots at each of %d frequencies",
                samples.rows(),
                count)
            && violations.require(
                samples.rows() >= scenario.scene().users().size(),
                "wrong-shape",
                field,
                "has %d snapshots, but needs a stream for each of %d users",
                samples.rows(),
                scenario.scene().users().size())
            && violations.require(
                samples.re().length <= Limits.CURRENT_SAMPLES,
                "too-large",
                field,
                "has %d samples, but the limit is %d",
                samples.re().length,
                Limits.CURRENT_SAMPLES);
    if (shaped
        && violations.finite(field, samples.re())
        && violations.finite(field, samples.im())) {
      violations.require(
          Stacks.split(samples, count).stream()
              .mapToDouble(ComplexMatrix::normSquared)
              .allMatch(power -> power > 0 && Double.isFinite(power)),
          "zero-current",
          field,
          "is zero throughout, or too large to square, at some frequency");
    }
  }
}
