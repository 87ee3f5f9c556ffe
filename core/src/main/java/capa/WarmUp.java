package capa;

import capa.integration.Integrals;
import capa.quadrature.Plan;
import capa.scenario.EstimationOptions;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.List;

/**
 * Runs small jobs of every kind until the JIT compiler has compiled the kernels, which are very
 * slow before that.
 */
final class WarmUp {
  private static final int ROUNDS = 400;

  private WarmUp() {}

  static void run() {
    Complex reflection = new Complex(1, 0);
    Scene scene =
        new Scene(
            28e9,
            Aperture.of(-0.3, 0, -0.15, 0.15),
            Aperture.of(0, 0.3, -0.15, 0.15),
            1,
            1,
            ArrayKind.CONTINUOUS,
            List.of(
                Target.at(new Point(-1, 0, 2), reflection),
                Target.at(new Point(1, 0.2, 2), reflection)));
    Scenario single =
        Scenario.of("warm-up", scene)
            .withEstimation(EstimationOptions.DEFAULT.withSpectrumPoints(5));
    Plan plan = Capa.plan(single);
    for (int round = 0; round < ROUNDS; round++) {
      Integrals integrals = Capa.integrate(single, plan);
      if (round % 10 == 0) {
        Capa.evaluate(single, plan, Capa.design(single, integrals));
      }
    }
  }
}
