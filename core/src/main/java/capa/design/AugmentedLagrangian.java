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
 * The augmented Lagrangian of the trace under the users' SINR constraints (Nocedal and Wright,
 * Numerical Optimization, chapter 17). Each constraint is the second-order cone Re y ≥ √(γ ·
 * (interference + noise)), where y is what a user receives of its own stream and γ is its minimum
 * SINR.
 *
 * <p>Interference is penalised γ times more than anything else, which would stall a descent. So
 * each row has a preconditioner, which shrinks the directions that the other users receive in
 * proportion to their dual variables.
 */
final class AugmentedLagrangian implements Objective {
  private final Objective trace;
  private final Downlink downlink;
  private final double[] multipliers;
  private final int rows;

  /**
   * There is one preconditioner for each stream, and a last one for the sensing snapshots. Each
   * maps this objective's coordinates to the whitened ones.
   */
  private final List<Preconditioner> preconditioners = new ArrayList<>();

  /**
   * Each constraint's penalty parameter, scaled so that the curvature does not depend on its user's
   * channel gain.
   */
  private final double[] penalties;

  private record Preconditioner(
      ComplexMatrix forward, ComplexMatrix adjoint, ComplexMatrix inverse) {}

  AugmentedLagrangian(
      Objective trace,
      Downlink downlink,
      int rows,
      double[] duals,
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
              .receivedPower(u -> u == stream ? 0 : duals[u])
              .plus(1, ComplexMatrix.identity(downlink.channels().rows()));
      ComplexMatrix whitener = Whitening.of(metric, 0).matrix();
      preconditioners.add(
          new Preconditioner(
              whitener.transpose(),
              whitener.conjugate(),
              whitener.adjoint().times(metric).transpose()));
    }
    penalties =
        IntStream.range(0, downlink.count())
            .mapToDouble(
                u ->
                    penalty
                        / preconditioners
                            .get(u)
                            .forward
                            .times(downlink.channels())
                            .columnEnergies()[u])
            .toArray();
  }

  double[] point(ComplexMatrix coordinates) {
    return Packing.pack(rowByRow(coordinates, Preconditioner::inverse));
  }

  /** The whitened coordinates of a point, at unit power. */
  ComplexMatrix coordinates(double[] point) {
    return rowByRow(Packing.unpack(point, rows), Preconditioner::forward).normalised();
  }

  private ComplexMatrix rowByRow(
      ComplexMatrix matrix, Function<Preconditioner, ComplexMatrix> factor) {
    ComplexMatrix result = new ComplexMatrix(rows, matrix.columns());
    for (int row = 0; row < rows; row++) {
      result.setBlock(
          row,
          0,
          matrix
              .block(row, 1, 0, matrix.columns())
              .times(factor.apply(preconditioners.get(Math.min(row, downlink.count())))));
    }
    return result;
  }

  private double violation(ComplexMatrix received, int user) {
    return Math.sqrt(downlink.demands()[user] * Downlink.interferencePlusNoise(received, user))
        - received.get(user, user).re();
  }

  /** The multipliers for the next round, once this one has ended at these coordinates. */
  double[] nextMultipliers(ComplexMatrix coordinates) {
    ComplexMatrix received = coordinates.times(downlink.channels());
    return IntStream.range(0, downlink.count())
        .mapToDouble(u -> Math.max(0, multipliers[u] + penalties[u] * violation(received, u)))
        .toArray();
  }

  /**
   * How far the multipliers are from converged: the largest change of one, divided by the root of
   * its penalty parameter.
   */
  double multiplierChange(double[] next) {
    return IntStream.range(0, next.length)
        .mapToDouble(u -> Math.abs(next[u] - multipliers[u]) / Math.sqrt(penalties[u]))
        .max()
        .orElseThrow();
  }

  @Override
  public double evaluate(double[] point, double[] gradient) {
    ComplexMatrix unnormalised = rowByRow(Packing.unpack(point, rows), Preconditioner::forward);
    double norm = Math.sqrt(unnormalised.normSquared());
    ComplexMatrix coordinates = unnormalised.times(1 / norm);
    double[] packed = Packing.pack(coordinates);
    double value = trace.evaluate(packed, gradient);
    ComplexMatrix received = coordinates.times(downlink.channels());
    ComplexMatrix penaltyGradient = new ComplexMatrix(rows, downlink.count());
    for (int u = 0; u < downlink.count(); u++) {
      double multiplier = Math.max(0, multipliers[u] + penalties[u] * violation(received, u));
      value += (multiplier * multiplier - multipliers[u] * multipliers[u]) / (2 * penalties[u]);
      double scale =
          multiplier
              * Math.sqrt(downlink.demands()[u] / Downlink.interferencePlusNoise(received, u));
      for (int row = 0; row < rows; row++) {
        penaltyGradient.set(
            row, u, row == u ? new Complex(-multiplier, 0) : received.get(row, u).times(scale));
      }
    }
    RealVectors.addScaled(
        gradient, 1, Packing.pack(penaltyGradient.times(downlink.channels().adjoint())));
    Spheres.ONE.project(packed, gradient);
    Packing.packInto(
        rowByRow(Packing.unpack(gradient, rows), Preconditioner::adjoint).times(1 / norm),
        gradient);
    return value;
  }
}
