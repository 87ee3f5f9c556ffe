package capa.bound;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.matrix.Symmetric;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The Cramér-Rao bound from the receive Gram matrix and the illumination. */
public final class Bounds {
  /**
   * A target that gets under this share of the most that the power could deliver gets only rounding
   * errors.
   */
  private static final double MISSED = 1e-24;

  private static final double WORRYING_INFLATION = 1e10;

  private Bounds() {}

  /**
   * The bound for targets at these points.
   *
   * @param illumination h, with a row for each snapshot
   * @param warnings receives one if rounding has cost most of the digits
   * @throws RejectedException if the Fisher matrix is singular
   */
  public static Bound of(
      Scene scene,
      List<Point> points,
      ComplexMatrix receiveGram,
      ComplexMatrix illumination,
      List<Notice> warnings) {
    requireLit(scene, points, illumination);
    // One snapshot's transmit derivative is absorbed by the reflection, so leave it out and spare
    // the cancellation.
    boolean single = illumination.rows() == 1;
    Projection projection =
        Projection.of(single ? receiveGram : EchoGram.of(receiveGram, illumination));
    ComplexMatrix amplitudes =
        ComplexMatrix.ofRows(1, scene.reflections()).times(scene.channelGain());
    for (int n = 0; single && n < points.size(); n++) {
      amplitudes.set(0, n, amplitudes.get(0, n).times(illumination.get(0, Frame.ROWS * n)));
    }
    Symmetric.Inverse inverse =
        projection.inverseInformation(amplitudes).orElseThrow(() -> singular(points, receiveGram));
    int worst = projection.leastCertain(inverse);
    double inflation = projection.inflation(inverse, worst);
    if (inflation > WORRYING_INFLATION) {
      warnings.add(
          Notice.of(
              "ill-conditioned",
              "targets[" + worst / 3 + "].position",
              "is so nearly unobservable that its bound has only about %.0f good digits",
              16 - Math.log10(inflation)));
    }
    return new Bound(
        inCartesianAxes(scene.rx().centre(), points, inverse.matrix(), scene.noise() / 2));
  }

  /** A covariance of positions in their frames, times a factor, as one in x, y and z. */
  public static double[][] inCartesianAxes(
      Point origin, List<Point> points, DMatrixRMaj covariance, double factor) {
    List<DMatrixRMaj> axes =
        points.stream()
            .map(
                point ->
                    new DMatrixRMaj(
                        Frame.of(origin, point).axes().stream()
                            .map(Point::toArray)
                            .toArray(double[][]::new)))
            .toList();
    double[][] result = new double[covariance.numRows][covariance.numRows];
    for (int m = 0; m < points.size(); m++) {
      for (int n = m; n < points.size(); n++) {
        DMatrixRMaj block = CommonOps_DDRM.extract(covariance, 3 * m, 3 * m + 3, 3 * n, 3 * n + 3);
        DMatrixRMaj turned =
            CommonOps_DDRM.mult(
                CommonOps_DDRM.multTransA(axes.get(m), block, null), axes.get(n), null);
        for (int entry = 0; entry < 9; entry++) {
          result[3 * m + entry / 3][3 * n + entry % 3] = factor * turned.data[entry];
          result[3 * n + entry % 3][3 * m + entry / 3] = factor * turned.data[entry];
        }
      }
    }
    return result;
  }

  /**
   * Names the target that makes the Fisher matrix singular: one of the pair whose echoes are most
   * alike, if any are.
   */
  public static RejectedException singular(List<Point> points, ComplexMatrix receiveGram) {
    int first = -1;
    int second = 0;
    double likeness = 0.5;
    for (int n = 0; n < points.size(); n++) {
      for (int m = 0; m < n; m++) {
        double pair = likeness(receiveGram, m, n);
        if (pair > likeness) {
          likeness = pair;
          first = m;
          second = n;
        }
      }
    }
    if (first >= 0) {
      return new RejectedException(
          Notice.of(
              "singular",
              "targets[" + second + "].position",
              "has no bound: it is %.3g m from targets[%d], and the receiver cannot tell their echoes apart; merge or move them",
              points.get(first).distanceTo(points.get(second)),
              first));
    }
    return new RejectedException(
        new Notice(
            "singular",
            "rx",
            "gives no bound: it has too few nodes or elements, or is too narrow, to tell all three coordinates of every target"));
  }

  /**
   * The squared correlation of two targets' responses: 1 if they are the same, near 0 if they are
   * well apart.
   */
  public static double likeness(ComplexMatrix gram, int first, int second) {
    int a = Frame.ROWS * first;
    int b = Frame.ROWS * second;
    return gram.get(a, b).absSquared() / gram.get(a, a).re() / gram.get(b, b).re();
  }

  private static void requireLit(Scene scene, List<Point> points, ComplexMatrix illumination) {
    double[] energies = illumination.columnEnergies();
    for (int n = 0; n < points.size(); n++) {
      double range = points.get(n).distanceTo(scene.tx().centre());
      if (!(energies[Frame.ROWS * n]
          > MISSED * scene.power() * scene.tx().area() / (range * range + scene.tx().area()))) {
        throw new RejectedException(
            new Notice(
                "singular",
                "targets[" + n + "].position",
                "has no bound: it lies in a null of the current, so it sends no echo; change the design"));
      }
    }
  }
}
