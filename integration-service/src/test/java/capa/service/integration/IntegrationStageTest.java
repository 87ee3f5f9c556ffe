package capa.service.integration;

import static org.assertj.core.api.Assertions.assertThat;

import capa.Capa;
import capa.events.Events;
import capa.events.GeometryEvent;
import capa.events.IntegralsEvent;
import capa.events.Timings;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.List;
import org.junit.jupiter.api.Test;

class IntegrationStageTest {
  @Test
  void aRedeliveredEventGivesTheSameIntegralsAndKeepsWhatCameBefore() {
    Target target = Target.at(new Point(1, 0, 3), new Complex(10, 10));
    Aperture square = Aperture.of(0, 1, -0.5, 0.5);
    Scenario scenario =
        Scenario.of(
            "i", new Scene(3e9, square, square, 0.1, 1, ArrayKind.CONTINUOUS, List.of(target)));
    GeometryEvent sent =
        new GeometryEvent(scenario, Capa.plan(scenario), Timings.NONE.withGeometry(7));

    IntegralsEvent first = (IntegralsEvent) IntegrationStage.job(sent).run();
    IntegralsEvent again =
        (IntegralsEvent)
            IntegrationStage.job(Events.decode(Events.encode(sent), GeometryEvent.class)).run();

    assertThat(first.plan()).isEqualTo(sent.plan());
    assertThat(first.timings().geometry()).isEqualTo(7);
    assertThat(first.timings().integration()).isPositive();
    assertThat(again.integrals()).usingRecursiveComparison().isEqualTo(first.integrals());
  }
}
