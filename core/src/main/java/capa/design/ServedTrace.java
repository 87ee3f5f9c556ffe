package capa.design;

import capa.manifold.Objective;
import capa.manifold.Packing;
import capa.manifold.Spheres;
import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import capa.matrix.Whitening;
import capa.scene.Complex;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The trace with the users' demands priced in: an augmented Lagrangian (Nocedal and Wright, chapter
 * 17). A demand is the cone Re y ≥ √(γ · disturbance), where y is what a user hears of its own
 * stream.
 *
 * <p>Interference costs γ times more than anything else, which would stall a descent. So each row
 * is measured in coordinates that shrink what the other users hear of it, by their prices.
 */
final class ServedTrace implements Objective {
  private final Objective trace;
  private final Downlink downlink;
  private final double[] multipliers;
  private final int rows;

  /**
   * For each stream and last for sensing: the matrix from these coordinates to the whitened ones,
   * and its adjoint and inverse.
   */
  private final List<Stretch> stretches = new ArrayList<>();

  /** Each demand's penalty, for a like curvature whatever its user's gain. */
  private final double[] penalties;

  private record Stretch(ComplexMatrix forward, ComplexMatrix adjoint, ComplexMatrix inverse) {}

  ServedTrace(
      Objective trace,
      Downlink downlink,
      int rows,
      double[] prices,
      double[] multipliers,
      double penalty) {
    this.trace = trace;
    this.downlink = downlink;
    this.rows = rows;
    this.multipliers = multipliers;
    for (int row = 0; row <= downlink.count(); row++) {
      int stream = row;
      ComplexMatrix metric =
          downlink
              .heardPower(u -> u == stream ? 0 : prices[u])
              .plus(1, ComplexMatrix.identity(downlink.channels().rows()));
      ComplexMatrix whitener = Whitening.of(metric, 0).matrix();
      stretches.add(
          new Stretch(
              whitener.transpose(),
              whitener.conjugate(),
              whitener.adjoint().times(metric).transpose()));
    }
    penalties =
        IntStream.range(0, downlink.count())
            .mapToDouble(
                u ->
                    penalty
                        / stretches.get(u).forward.times(downlink.channels()).columnEnergies()[u])
            .toArray();
  }

  double[] point(ComplexMatrix coordinates) {
    return Packing.pack(rowByRow(coordinates, Stretch::inverse));
  }

  /** At unit power. */
  ComplexMatrix coordinates(double[] point) {
    return rowByRow(Packing.unpack(point, rows), Stretch::forward).normalised();
  }

  private ComplexMatrix rowByRow(ComplexMatrix matrix, Function<Stretch, ComplexMatrix> factor) {
    ComplexMatrix result = new ComplexMatrix(rows, matrix.columns());
    for (int row = 0; row < rows; row++) {
      result.setBlock(
          row,
          0,
          matrix
              .block(row, 1, 0, matrix.columns())
              .times(factor.apply(stretches.get(Math.min(row, downlink.count())))));
    }
    return result;
  }

  private double shortfall(ComplexMatrix heard, int user) {
    return Math.sqrt(downlink.demands()[user] * Downlink.disturbance(heard, user))
        - heard.get(user, user).re();
  }

  /** The multipliers for the next round, once this one has ended at these coordinates. */
  double[] nextMultipliers(ComplexMatrix coordinates) {
    ComplexMatrix heard = coordinates.times(downlink.channels());
    return IntStream.range(0, downlink.count())
        .mapToDouble(u -> Math.max(0, multipliers[u] + penalties[u] * shortfall(heard, u)))
        .toArray();
  }

  /**
   * How far those are from settled, times the root of the penalty: the largest change of amplitude
   * that the demands still ask for.
   */
  double unsettled(double[] next) {
    return IntStream.range(0, next.length)
        .mapToDouble(u -> Math.abs(next[u] - multipliers[u]) / Math.sqrt(penalties[u]))
        .max()
        .orElseThrow();
  }

  @Override
  public double evaluate(double[] point, double[] gradient) {
    ComplexMatrix stretched = rowByRow(Packing.unpack(point, rows), Stretch::forward);
    double norm = Math.sqrt(stretched.normSquared());
    ComplexMatrix coordinates = stretched.times(1 / norm);
    double[] packed = Packing.pack(coordinates);
    double value = trace.evaluate(packed, gradient);
    ComplexMatrix heard = coordinates.times(downlink.channels());
    ComplexMatrix pull = new ComplexMatrix(rows, downlink.count());
    for (int u = 0; u < downlink.count(); u++) {
      double force = Math.max(0, multipliers[u] + penalties[u] * shortfall(heard, u));
      value += (force * force - multipliers[u] * multipliers[u]) / (2 * penalties[u]);
      double slope = force * Math.sqrt(downlink.demands()[u] / Downlink.disturbance(heard, u));
      for (int row = 0; row < rows; row++) {
        pull.set(row, u, row == u ? new Complex(-force, 0) : heard.get(row, u).times(slope));
      }
    }
    RealVectors.addScaled(gradient, 1, Packing.pack(pull.times(downlink.channels().adjoint())));
    Spheres.ONE.project(packed, gradient);
    Packing.packInto(
        rowByRow(Packing.unpack(gradient, rows), Stretch::adjoint).times(1 / norm), gradient);
    return value;
  }
}
