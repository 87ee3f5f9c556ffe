package capa.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PolynomialBasisTest {
  @Test
  void thePolynomialsAreOrthonormalUnderTheWeights() {
    Random random = new Random(1);
    double[] amplitudes = random.doubles(200, 0.5, 2).toArray();
    PolynomialBasis basis =
        PolynomialBasis.in(
            List.of(random.doubles(200).toArray(), random.doubles(200).toArray()), amplitudes);
    double total = Arrays.stream(amplitudes).map(a -> a * a).sum();
    // Two variables have ten monomials up to the third degree.
    assertThat(basis.size(3)).isEqualTo(10);
    assertThat(basis.values(0)).containsOnly(1);
    for (int i = 0; i < 10; i++) {
      for (int j = 0; j <= i; j++) {
        double product = 0;
        for (int c = 0; c < amplitudes.length; c++) {
          product += amplitudes[c] * amplitudes[c] * basis.values(i)[c] * basis.values(j)[c];
        }
        assertThat(product / total).isCloseTo(i == j ? 1 : 0, within(1e-10));
      }
    }
  }
}
