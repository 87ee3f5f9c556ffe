package capa.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import capa.imaging.Image;
import capa.plots.Chart;
import java.util.List;
import org.junit.jupiter.api.Test;

class ImageFilesTest {
  private static final double[] TWO = {0, 1};
  private static final double[] THREE = {0, 1, 2};

  @Test
  void eachProjectionKeepsTheLargestValueAlongTheThirdAxis() {
    double[] power = new double[12];
    power[(1 * 2 + 0) * 3 + 2] = 0.5;
    power[(1 * 2 + 1) * 3 + 2] = 0.05;
    List<Chart> charts = new ImageFiles(new Image(TWO, TWO, THREE, power), List.of()).charts();
    assertThat(charts.get(0).map().values()).isDeepEqualTo(new double[][] {{-300, 0}, {-300, -10}});
    assertThat(charts.get(1).map().values()[2]).containsExactly(-300, 0);
    assertThat(charts.get(2).map().values()[2]).containsExactly(0, -10);
  }

  @Test
  void aKnownAxisLeavesOneMapAndTwoCurves() {
    Image plane = new Image(TWO, new double[] {0}, THREE, new double[] {0, 0.01, 0, 0, 0.1, 1});
    List<Chart> charts = new ImageFiles(plane, List.of()).charts();
    assertThat(charts.get(0).series().get(0).y()).containsExactly(-20, 0);
    assertThat(charts.get(1).map().values()[1]).containsExactly(-20, -10);
    assertThat(charts.get(2).series().get(0).y()).containsExactly(-30, -10, 0);
  }
}
