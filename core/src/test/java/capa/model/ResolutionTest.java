package capa.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.matrix.ComplexMatrix;
import capa.scene.Axis;
import capa.scene.Coherence;
import capa.scene.Point;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ResolutionTest {
  /** The metric is taken from a few antennas and ignores amplitudes, so it is only near. */
  @ParameterizedTest
  @EnumSource(Axis.class)
  void aSmallStepLosesItsSquaredLengthOfTheSquaredCorrelation(Axis axis) {
    PlainEchoes scan = PlainEchoes.scan(12);
    Point step = axis.unit().times(1e-4);
    ComplexMatrix here = scan.echo(PlainEchoes.TARGET);
    ComplexMatrix there = scan.echo(PlainEchoes.TARGET.plus(step));
    double lost =
        1
            - PlainEchoes.inner(here, there).absSquared()
                / (here.normSquared() * there.normSquared());

    Resolution resolution = Resolution.of(scan.model(here, 1, Coherence.FULL));

    assertThat(resolution.lengthOf(PlainEchoes.TARGET, step))
        .isCloseTo(Math.sqrt(lost), withinPercentage(10));
    assertThat(resolution.between(PlainEchoes.TARGET, PlainEchoes.TARGET.plus(step)))
        .isCloseTo(Math.sqrt(lost), withinPercentage(10));
  }
}
