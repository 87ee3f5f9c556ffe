package capa.current;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.Scenes;
import capa.matrix.ComplexMatrix;
import capa.model.Physics;
import capa.quadrature.Nodes;
import capa.scenario.Anchor;
import capa.scenario.BasisKind;
import capa.scenario.GridSize;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Plane;
import capa.scene.PlaneMap;
import capa.scene.Scene;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BeamPatternTest {

  @ParameterizedTest
  @EnumSource(BasisKind.class)
  void patchesAgreeWithOneFineGrid(BasisKind kind) {
    Scene scene = Scenes.example();
    Physics physics = Physics.of(scene);
    List<Anchor> anchors =
        List.of(
            new Anchor(0, scene.positions().get(0), kind),
            new Anchor(1, scene.positions().get(1), kind));
    ComplexMatrix weights =
        ComplexMatrix.ofRows(2, Scenes.weights(5, 4 * kind.functionsPerTarget()));
    BasisCurrent current = new BasisCurrent(physics, physics, anchors, weights);
    Plane plane = new Plane(Axis.X, new Interval(-7, 7), 141, Axis.Z, new Interval(0.2, 9.8), 3, 0);
    Nodes fine = physics.tx().nodes(new GridSize(330, 200));

    double[] exact = current.on(fine).at(0, plane.points(), BasisKind.PHASE).columnEnergies();
    PlaneMap found = BeamPattern.of(current, plane, 0).get(0);

    double peak = Math.sqrt(Arrays.stream(exact).max().orElseThrow());
    for (int i = 0; i < exact.length; i++) {
      double share = found.values()[i / plane.columns()][i % plane.columns()];
      assertThat(Math.sqrt(share * physics.power() * fine.area()))
          .isCloseTo(Math.sqrt(exact[i]), within(1e-7 * peak));
    }
  }
}
