package capa.design;

import capa.current.BasisCurrent;
import capa.current.Current;
import capa.current.Lighting;
import capa.current.OrthogonalCurrent;
import capa.current.RandomCurrent;
import capa.physics.Physics;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Scene;
import java.util.List;

/** The currents that a design stands for. */
public final class Currents {
  private Currents() {}

  /** What makes the scenario's targets echo under this design. */
  public static Lighting lighting(Scenario scenario, Physics physics, Design design) {
    return scenario.scene().isOneWay()
        ? new Lighting.Emission(physics.frequencyCount())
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
      case RANDOM -> new RandomCurrent(physics, scenario.seed(), scenario.snapshots());
      case ORTHOGONAL -> new OrthogonalCurrent(physics);
      case SMGD, SDR, FIXED ->
          new BasisCurrent(
              physics, focus(scenario.scene(), design), design.anchors(), design.weights());
    };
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
    return Physics.wavenumbers(frequencies, scene.speed());
  }
}
