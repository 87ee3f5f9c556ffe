package capa.quadrature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.scene.Interval;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RuleTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7, 16, 241, 1500})
  void gaussLegendreIsExactUpToTwiceItsOrder(int order) {
    Rule rule = Rule.gaussLegendre(new Interval(0, 1), 1, order);
    for (int degree : new int[] {0, 1, order, 2 * order - 1}) {
      double sum =
          IntStream.range(0, order)
              .mapToDouble(
                  i -> Math.pow(rule.rootWeights()[i], 2) * Math.pow(rule.nodes()[i], degree))
              .sum();
      assertThat(sum * (degree + 1)).isCloseTo(1, within(1e-11));
    }
  }
}
