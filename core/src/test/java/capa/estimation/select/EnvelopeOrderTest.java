package capa.estimation.select;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.estimation.fit.Fit;
import capa.estimation.fit.LevenbergMarquardt;
import capa.matrix.ComplexMatrix;
import capa.model.PlainEchoes;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.scene.Coherence;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnvelopeOrderTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void onlyATargetUnderAPatternGetsAnEnvelope(boolean pattern) {
    PlainEchoes scan = PlainEchoes.scan(12);
    ComplexMatrix echo = scan.echo(PlainEchoes.TARGET);
    for (int f = 0; pattern && f < echo.rows(); f++) {
      for (int c = 0; c < echo.columns(); c++) {
        echo.set(f, c, echo.get(f, c).times(1 + 4 * scan.rx().get(c).x()));
      }
    }
    SignalModel model = scan.model(echo.plus(1, scan.noise(0.1)), 0.1, Coherence.FULL);
    Fit point = LevenbergMarquardt.EXACT.refine(model, List.of(Scatterer.at(PlainEchoes.TARGET)));

    Fit chosen = new EnvelopeOrder(LevenbergMarquardt.EXACT, 1).select(point);

    assertThat(chosen.isOfPoints()).isEqualTo(!pattern);
    assertThat(chosen.residualEnergy())
        .isCloseTo(scan.noise(0.1).normSquared(), withinPercentage(3));
  }
}
