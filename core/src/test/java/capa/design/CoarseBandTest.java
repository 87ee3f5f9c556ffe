package capa.design;

import static org.assertj.core.api.Assertions.assertThat;

import capa.Capa;
import capa.GeneralScenes;
import capa.Scenes;
import capa.scenario.Scenario;
import capa.scene.Band;
import capa.scene.Coherence;
import java.util.Objects;
import org.junit.jupiter.api.Test;

class CoarseBandTest {
  /** The lower bound is certified over the whole band, and so does not rely on the coarse one. */
  @Test
  void aBandOfVeryManyFrequenciesBeginsNearItsOptimum() {
    Band band = Band.around(GeneralScenes.CARRIER, 2e9, 1031, Coherence.FULL);
    Scenario scenario = Scenes.scenario(GeneralScenes.random(1).withBand(band));
    Design design = Capa.design(scenario, Capa.integrate(scenario, Capa.plan(scenario)));

    double lowerBound = Objects.requireNonNull(design.lowerBound());
    assertThat(design.history().get(0)).isBetween(lowerBound, 1.02 * lowerBound);
    assertThat(design.trace()).isBetween(lowerBound, 1.003 * lowerBound);
  }
}
