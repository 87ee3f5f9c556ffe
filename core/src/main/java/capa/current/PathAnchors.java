package capa.current;

import capa.model.Basis;
import capa.model.Physics;
import capa.model.SampleTimes;
import capa.scenario.Anchor;
import capa.scenario.Scenario;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.ArrayList;
import java.util.List;

/** The anchors that an optimised current has along the paths of moving targets. */
public final class PathAnchors {
  private PathAnchors() {}

  /**
   * The anchors beside those at the middles of the paths. An uncertain target has none, since the
   * anchors that cover its uncertainty also cover its path.
   */
  public static List<Anchor> of(Scenario scenario, Physics physics) {
    Scene scene = scenario.scene();
    List<Anchor> anchors = new ArrayList<>();
    if (scene.timing() == null || ExcitationKind.of(scenario) != ExcitationKind.OPTIMISED) {
      return anchors;
    }
    SampleTimes times = SampleTimes.of(scene, scenario.snapshots());
    for (int n = 0; n < scene.targets().size(); n++) {
      Target target = scene.targets().get(n);
      if (!target.hasSpread()) {
        anchors.addAll(
            Basis.along(
                physics,
                times,
                physics.path(target),
                new Anchor(n, target.position(), scenario.basis())));
      }
    }
    return anchors;
  }
}
