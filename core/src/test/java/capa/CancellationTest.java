package capa;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import capa.integration.Integrals;
import capa.quadrature.Plan;
import capa.scenario.Scenario;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class CancellationTest {
  @Test
  void anInterruptedThreadsJobStops() {
    Scenario scenario = Scenes.scenario(Scenes.random(1, 30));
    Plan plan = Capa.plan(scenario);
    Integrals integrals = Capa.integrate(scenario, plan);
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> Capa.integrate(scenario, plan))
          .isInstanceOf(CancellationException.class);
      assertThatThrownBy(() -> Capa.design(scenario, integrals))
          .isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }
}
