package capa;

import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import capa.scenario.GridSize;
import capa.scene.Aperture;
import capa.scene.Axis;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The model in its plainest form, on cells and with finite differences: it shares no code with the
 * product's bound.
 */
public record FieldModel(Scene scene, Sampled current) {
  public static Complex response(Scene scene, Point target, Point node) {
    double distance = target.distanceTo(node);
    return Complex.polar(1 / distance, -scene.wavenumber() * distance);
  }

  public static Point cell(Aperture aperture, GridSize grid, int index) {
    return new Point(
        aperture.x().min() + (index / grid.ny() + 0.5) * aperture.x().length() / grid.nx(),
        aperture.y().min() + (index % grid.ny() + 0.5) * aperture.y().length() / grid.ny(),
        0);
  }

  public double power() {
    return current.samples().normSquared() * scene.tx().area() / current.grid().count();
  }

  /** The noiseless echo of these targets, on a grid like the current's. */
  public ComplexMatrix echo(List<Target> targets) {
    GridSize grid = current.grid();
    ComplexMatrix echo = new ComplexMatrix(current.samples().rows(), (int) grid.count());
    for (Target target : targets) {
      List<Complex> out =
          IntStream.range(0, echo.columns())
              .mapToObj(
                  i ->
                      response(scene, target.position(), cell(scene.tx(), grid, i))
                          .times(scene.tx().area() / grid.count()))
              .toList();
      List<Complex> back =
          IntStream.range(0, echo.columns())
              .mapToObj(
                  i ->
                      response(scene, target.position(), cell(scene.rx(), grid, i))
                          .times(target.reflection())
                          .times(scene.channelGain()))
              .toList();
      echo.add(
          current
              .samples()
              .times(ComplexMatrix.ofRows(out.size(), out))
              .times(ComplexMatrix.ofRows(1, back)));
    }
    return echo;
  }

  /** The position block of the inverse Fisher matrix. */
  public DMatrixRMaj bound(List<Target> targets) {
    List<ComplexMatrix> slopes = new ArrayList<>();
    double step = 1e-7;
    for (Target target : targets) {
      for (Axis axis : Axis.values()) {
        Point shift = new Point(0, 0, 0).with(axis, step);
        slopes.add(
            echo(List.of(Target.at(target.position().plus(shift), target.reflection())))
                .plus(
                    -1,
                    echo(List.of(Target.at(target.position().minus(shift), target.reflection()))))
                .times(0.5 / step));
      }
    }
    for (Target target : targets) {
      slopes.add(echo(List.of(Target.at(target.position(), new Complex(1, 0)))));
      slopes.add(echo(List.of(Target.at(target.position(), new Complex(0, 1)))));
    }
    DMatrixRMaj fisher = new DMatrixRMaj(slopes.size(), slopes.size());
    double scale = 2 / scene.noise() * scene.rx().area() / current.grid().count();
    for (int i = 0; i < slopes.size(); i++) {
      for (int j = 0; j < slopes.size(); j++) {
        fisher.set(
            i,
            j,
            scale
                * (RealVectors.dot(slopes.get(i).re(), slopes.get(j).re())
                    + RealVectors.dot(slopes.get(i).im(), slopes.get(j).im())));
      }
    }
    CommonOps_DDRM.invert(fisher);
    return CommonOps_DDRM.extract(fisher, 0, 3 * targets.size(), 0, 3 * targets.size());
  }
}
