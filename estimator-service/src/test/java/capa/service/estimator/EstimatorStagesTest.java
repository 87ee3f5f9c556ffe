package capa.service.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.Capa;
import capa.Sampled;
import capa.design.Design;
import capa.estimation.Echo;
import capa.events.DesignEvent;
import capa.events.Observation;
import capa.events.Report;
import capa.events.Timings;
import capa.quadrature.Plan;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.List;
import org.junit.jupiter.api.Test;

class EstimatorStagesTest {
  private static final Point TARGET = new Point(1, 0, 3);
  private final Scenario scenario =
      Scenario.of(
          "e",
          new Scene(
              3e9,
              Aperture.of(-1, 0, -0.5, 0.5),
              Aperture.of(0, 1, -0.5, 0.5),
              0.1,
              1,
              ArrayKind.CONTINUOUS,
              List.of(Target.at(TARGET, new Complex(10, 10)))));
  private final Plan plan = Capa.plan(scenario);
  private final Design design = Capa.design(scenario, Capa.integrate(scenario, plan));

  @Test
  void aDesignIsAnsweredWithItsBoundAndAnEstimateWithinIt() {
    Report report =
        (Report)
            EstimatorStage.job(
                    new DesignEvent(scenario, plan, Capa.kernelName(), design, Timings.NONE))
                .run();
    assertThat(report.crb().trace()).isCloseTo(design.trace(), withinPercentage(1e-4));
    assertFound(report);
  }

  @Test
  void anEchoWithNoDesignAnswersItsScenariosOwn() {
    Sampled echo = Capa.echo(scenario, design, null);
    Report report =
        LocationStage.locate(
            new Observation(scenario, new Echo(echo.grid(), echo.samples()), null));
    assertThat(report.design().weights()).isEqualTo(design.weights().entries());
    assertFound(report);
  }

  private void assertFound(Report report) {
    assertThat(report.status()).isEqualTo(Report.Status.OK);
    assertThat(report.estimation().targets())
        .singleElement()
        .matches(found -> found.position().distanceTo(TARGET) < 4 * Math.sqrt(design.trace()));
  }
}
