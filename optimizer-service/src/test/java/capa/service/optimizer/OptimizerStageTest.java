package capa.service.optimizer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.Capa;
import capa.events.DesignEvent;
import capa.events.Events;
import capa.events.IntegralsEvent;
import capa.events.Timings;
import capa.quadrature.Plan;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OptimizerStageTest {
  @Test
  void designsFromTheEventAloneAsTheLibraryDoes() {
    Scene scene =
        new Scene(
            3e9,
            Aperture.of(-1, 0, 0, 1),
            Aperture.of(0, 1, 0, 1),
            0.1,
            1,
            ArrayKind.CONTINUOUS,
            Stream.of(new Point(1, 0, 3), new Point(-2, 1, 4))
                .map(at -> Target.at(at, new Complex(1, 1)))
                .toList());
    Scenario scenario = Scenario.of("o", scene);
    Plan plan = Capa.plan(scenario);
    byte[] sent =
        Events.encode(
            new IntegralsEvent(
                scenario, plan, Capa.integrate(scenario, plan), Timings.NONE.withIntegration(7)));

    DesignEvent event =
        (DesignEvent) OptimizerStage.job(Events.decode(sent, IntegralsEvent.class)).run();

    assertThat(event.design().trace())
        .isCloseTo(Capa.run(scenario).bound().trace(), withinPercentage(1e-6));
    assertThat(event.timings().integration()).isEqualTo(7);
    assertThat(event.timings().optimization()).isPositive();
  }
}
