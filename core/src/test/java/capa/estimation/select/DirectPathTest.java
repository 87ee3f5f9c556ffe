package capa.estimation.select;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.matrix.ComplexMatrix;
import capa.model.Measurements;
import capa.model.PlainEchoes;
import capa.scene.Complex;
import org.junit.jupiter.api.Test;

class DirectPathTest {
  @Test
  void takesOutAWaveFarStrongerThanTheTargetAndLeavesTheTarget() {
    PlainEchoes scan = PlainEchoes.scan(12);
    ComplexMatrix echo = scan.echo(PlainEchoes.TARGET);
    ComplexMatrix direct = new ComplexMatrix(echo.rows(), echo.columns());
    for (int f = 0; f < echo.rows(); f++) {
      for (int c = 0; c < echo.columns(); c++) {
        double length = scan.rx().get(c).distanceTo(scan.tx().get(c));
        direct.set(f, c, Complex.polar(1000 / length, f - scan.wavenumber(f) * length));
      }
    }
    Measurements data = scan.data(echo.plus(1, direct), 1);

    DirectPath path = DirectPath.of(data).refitted(data);

    assertThat(path.energy()).isCloseTo(direct.normSquared(), withinPercentage(0.1));
    assertThat(path.removed().plus(-1, scan.data(echo, 1)).energy())
        .isLessThan(0.01 * echo.normSquared());
  }
}
