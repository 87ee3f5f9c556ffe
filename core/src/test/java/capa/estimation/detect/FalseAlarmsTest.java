package capa.estimation.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class FalseAlarmsTest {
  @Test
  void oneCellHasTheTailOfAnErlangDistribution() {
    FalseAlarms cell = new FalseAlarms(new double[0], 1e-3);
    assertThat(cell.threshold(1)).isCloseTo(-Math.log(1e-3), within(1e-6));
    double level = cell.threshold(2);
    assertThat((1 + level) * Math.exp(-level)).isCloseTo(1e-3, withinPercentage(1e-4));
  }

  /** By Rice's formula, the power crosses t upwards √(t/π) exp(−t) times in a unit of length. */
  @Test
  void aLongLineHasTheRateOfRicesFormula() {
    double level = new FalseAlarms(new double[] {1e4}, 1e-3).threshold(1);
    assertThat(1e4 * Math.sqrt(level / Math.PI) * Math.exp(-level))
        .isCloseTo(1e-3, withinPercentage(0.1));
  }
}
