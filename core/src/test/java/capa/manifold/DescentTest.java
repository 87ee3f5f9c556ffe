package capa.manifold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.scenario.DesignOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DescentTest {
  /** The logarithm of a Rayleigh quotient with eigenvalues 1 to n, whose minimum is 0. */
  private static final Objective RAYLEIGH =
      (point, gradient) -> {
        double value =
            IntStream.range(0, point.length).mapToDouble(i -> (i + 1) * point[i] * point[i]).sum();
        Arrays.setAll(gradient, i -> 2 * (i + 1) * point[i] / value);
        return Math.log(value);
      };

  private static Descent descent(int limit) {
    return new Descent(RAYLEIGH, new Random(1).doubles(40, 0.5, 1).toArray(), limit);
  }

  @Test
  void everyStepperFindsTheLeastEigenvalueAndConjugateOnesAreQuicker() {
    Descent plain = descent(5000).run(new ConjugateGradient(DesignOptions.Direction.PLAIN), 1e-12);
    assertThat(plain.value()).isCloseTo(0, within(1e-9));
    for (Stepper stepper :
        List.of(
            new ConjugateGradient(DesignOptions.Direction.FLETCHER_REEVES),
            new ConjugateGradient(DesignOptions.Direction.POLAK_RIBIERE),
            new QuasiNewton())) {
      Descent descent = descent(5000).run(stepper, 1e-12);
      assertThat(descent.value()).isCloseTo(0, within(1e-9));
      assertThat(descent.iterations()).isLessThan(plain.iterations() / 2);
      assertThat(descent.stopReason()).isIn(StopReason.SMALL_DECREASE, StopReason.SMALL_GRADIENT);
    }
  }

  @Test
  void theIterationLimitIsReported() {
    Descent descent = descent(3).run(new QuasiNewton(), 1e-12);
    assertThat(descent.stopReason()).isEqualTo(StopReason.MAX_ITERATIONS);
    assertThat(descent.history()).hasSize(4);
  }
}
