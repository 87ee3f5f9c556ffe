package capa.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import capa.Scenes;
import capa.scenario.DesignOptions;
import capa.scene.Covariance;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReusableDesignTest {
  private static final List<String> IDS = List.of("A", "B");
  private static final Target FIRST = uncertain(-3, 0, 5, 0.004);
  private static final Target SECOND = uncertain(2, 1, 6, 0.004);

  @Test
  void aDesignIsOnlyMovedWhileItsTargetsStayAlike() {
    ReusableDesign beams = beams(FIRST, SECOND);
    assertThat(isOnlyMoved(beams, IDS, uncertain(-3.2, 0.1, 5, 0.0042), SECOND)).isTrue();
    assertThat(isOnlyMoved(beams, IDS, uncertain(-3, 0, 6, 0.004), SECOND)).as("far").isFalse();
    assertThat(isOnlyMoved(beams, IDS, uncertain(-3, 0, 5, 0.005), SECOND)).as("wider").isFalse();
    assertThat(isOnlyMoved(beams, IDS, uncertain(-3, 0, 5, 0.003), SECOND))
        .as("narrower")
        .isFalse();
    Target faded =
        new Target(FIRST.position(), FIRST.reflection().times(0.5), null, FIRST.uncertainty());
    assertThat(isOnlyMoved(beams, IDS, faded, SECOND)).as("faded").isFalse();
    assertThat(isOnlyMoved(beams, List.of("A", "C"), FIRST, SECOND)).as("another track").isFalse();
    assertThat(isOnlyMoved(beams, List.of("A"), FIRST)).as("one has gone").isFalse();
  }

  @Test
  void beamsThatOverlapOrDidAreOptimisedAnew() {
    Target near = uncertain(-2.9, 0, 5, 0.004);
    Target apart = uncertain(-2.5, 0, 5, 0.004);
    assertThat(isOnlyMoved(beams(FIRST, apart), IDS, FIRST, apart)).isTrue();
    assertThat(isOnlyMoved(beams(FIRST, apart), IDS, FIRST, near)).isFalse();
    assertThat(isOnlyMoved(beams(FIRST, near), IDS, FIRST, apart)).isFalse();
  }

  private static Target uncertain(double x, double y, double z, double deviation) {
    return Scenes.target(x, y, z)
        .withUncertainty(Covariance.ofDeviations(deviation, deviation, deviation));
  }

  private static ReusableDesign beams(Target... targets) {
    Scene scene = Scenes.with(targets);
    return ReusableDesign.of(IDS, scene, Scenes.design(Scenes.scenario(scene)));
  }

  private static boolean isOnlyMoved(ReusableDesign beams, List<String> ids, Target... targets) {
    DesignOptions options = beams.reusedIn(Scenes.scenario(Scenes.with(targets)), ids).design();
    assertThat(options.warmStart()).isNotNull();
    return options.maxIterations() == 0;
  }
}
