package capa.design;

import capa.current.BasisCurrent;
import capa.current.CellCurrent;
import capa.current.Current;
import capa.current.OrthogonalCurrent;
import capa.current.PhaseOnlyCurrent;
import capa.model.Excitation;
import capa.model.Physics;
import capa.scenario.GivenCurrent;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Scene;
import java.util.List;

/** Rebuilds the currents that a {@link Design} describes. */
public final class Currents {
  private Currents() {}

  /** The excitation of the scenario's targets under this design. */
  public static Excitation excitation(Scenario scenario, Physics physics, Design design) {
    return scenario.scene().isOneWay()
        ? new Excitation.Emission(physics.frequencyCount())
        : of(scenario, physics, design);
  }

  /**
   * A round trip's currents. They stay focused for the design's own frequencies, whatever the
   * scene's are.
   */
  public static Current of(Scenario scenario, Physics physics, Design design) {
    return switch (design.method()) {
      case NONE ->
          throw new RejectedException(
              new Notice(
                  "does-not-apply", "design", "is that of a one-way link, and has no current"));
      case RANDOM -> CellCurrent.random(physics, scenario.seed(), scenario.snapshots());
      case ORTHOGONAL -> new OrthogonalCurrent(physics);
      case GIVEN ->
          CellCurrent.given(physics, given(scenario), scenario.design().phaseBits() != null);
      case SMGD, SDR, FIXED -> {
        BasisCurrent free =
            new BasisCurrent(
                physics,
                physics.atFrequencies(focus(scenario.scene(), design)),
                design.anchors(),
                design.weights());
        PhaseOnly phaseOnly = design.phaseOnly();
        if (phaseOnly == null) {
          yield free;
        }
        yield phaseOnly.phases().isEmpty()
            ? new PhaseOnlyCurrent(free)
            : CellCurrent.ofPhases(physics, free.snapshots(), phaseOnly.phases());
      }
    };
  }

  private static GivenCurrent given(Scenario scenario) {
    GivenCurrent given = scenario.design().current();
    if (given == null) {
      throw new RejectedException(
          new Notice(
              "missing-field",
              "design.current",
              "is missing, but the design is that of a given current"));
    }
    return given;
  }

  /** Whether a design is focused anew for each of a scene's frequencies. */
  public static boolean isFocusedFor(Scene scene, Design design) {
    return frequencies(scene, design).equals(scene.frequencies());
  }

  private static List<Double> frequencies(Scene scene, Design design) {
    return design.frequencies().isEmpty() ? List.of(scene.frequency()) : design.frequencies();
  }

  private static List<Double> focus(Scene scene, Design design) {
    List<Double> frequencies = frequencies(scene, design);
    if (frequencies.size() != 1 && frequencies.size() != scene.frequencies().size()) {
      throw new RejectedException(
          Notice.of(
              "wrong-count",
              "design.frequencies",
              "lists %d frequencies, but the scenario has %d; a design needs one for each, or one for all",
              frequencies.size(),
              scene.frequencies().size()));
    }
    return frequencies;
  }
}
