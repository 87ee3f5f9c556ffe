package capa.design;

import capa.matrix.ComplexMatrix;
import capa.matrix.Hermitian;
import capa.matrix.Whitening;
import capa.scene.Complex;
import capa.scene.User;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The multi-user downlink and its SINR constraints, for currents of unit power. Row u of the
 * whitened coordinates U is user u's stream. U · channels is the amplitude that each user receives
 * of each row, divided by the root of its noise.
 *
 * @param channels a column for each user
 * @param demands each user's minimum SINR, as a ratio
 */
@SuppressWarnings("ArrayRecordComponent")
record Downlink(ComplexMatrix channels, double[] demands) {
  private static final int MAX_ITERATIONS = 3000;
  private static final double CONVERGED = 1e-9;

  /**
   * Scales the field ∫ a J at each user by the root of its noise, for currents whose power is to be
   * multiplied by a factor.
   */
  static ComplexMatrix normalisedByNoise(ComplexMatrix field, List<User> users, double factor) {
    return field.timesBlocks(
        users.stream()
            .map(
                user ->
                    ComplexMatrix.identity(1)
                        .times(Math.sqrt(factor / (4 * Math.PI * user.noise()))))
            .toList());
  }

  static double sinr(ComplexMatrix received, int user) {
    return received.get(user, user).absSquared() / interferencePlusNoise(received, user);
  }

  /** The noise plus the interference from every other row. */
  static double interferencePlusNoise(ComplexMatrix received, int user) {
    double sum = 1;
    for (int row = 0; row < received.rows(); row++) {
      sum += row == user ? 0 : received.get(row, user).absSquared();
    }
    return sum;
  }

  int count() {
    return demands.length;
  }

  boolean isServedBy(ComplexMatrix coordinates) {
    ComplexMatrix received = coordinates.times(channels);
    return IntStream.range(0, count()).allMatch(u -> sinr(received, u) >= demands[u]);
  }

  /**
   * The powers with which the users would reach the same SINRs on the uplink, or nothing if they
   * add up to more than 1. By uplink-downlink duality, their sum is the least power that serves
   * them. A fixed-point iteration rises to it (Schubert and Boche, IEEE Transactions on Vehicular
   * Technology 53, 2004).
   */
  Optional<double[]> uplinkPowers() {
    ComplexMatrix gram = channels.adjoint().times(channels);
    DoubleSummaryStatistics all = Arrays.stream(demands).summaryStatistics();
    // An SINR is found from 1 / (1 + SINR), which loses digits at both extremes.
    double rounding = 1e-14 * Math.max(all.getMax(), 1 / all.getMin());
    double[] powers =
        IntStream.range(0, count()).mapToDouble(u -> demands[u] / gram.get(u, u).re()).toArray();
    for (int i = 0; i < MAX_ITERATIONS && Arrays.stream(powers).sum() <= 1; i++) {
      ComplexMatrix errors = meanSquareErrors(gram, powers);
      double growth = 0;
      for (int u = 0; u < count(); u++) {
        double error = errors.get(u, u).re();
        double factor = demands[u] * error / (1 - error);
        powers[u] *= factor;
        growth = Math.max(growth, Math.abs(factor - 1));
      }
      if (growth < CONVERGED + rounding) {
        return Optional.of(powers).filter(found -> Arrays.stream(found).sum() <= 1);
      }
    }
    return Optional.empty();
  }

  /**
   * The error covariance of the MMSE receivers, (I + Λ^½ G Λ^½)⁻¹. Its diagonal is 1 / (1 + SINR).
   */
  private ComplexMatrix meanSquareErrors(ComplexMatrix gram, double[] powers) {
    ComplexMatrix roots = roots(powers);
    ComplexMatrix whitener =
        Whitening.of(roots.times(gram).times(roots).plus(1, ComplexMatrix.identity(count())), 0)
            .matrix();
    return whitener.times(whitener.adjoint());
  }

  /**
   * The streams that just serve every user with the least power. Their beamformers are the uplink's
   * MMSE receivers, and each user receives its own with zero phase.
   */
  ComplexMatrix minimumPowerStreams(double[] uplinkPowers) {
    ComplexMatrix beams =
        meanSquareErrors(channels.adjoint().times(channels), uplinkPowers)
            .times(roots(uplinkPowers))
            .times(channels.adjoint());
    ComplexMatrix received = beams.times(channels);
    DMatrixRMaj balance = new DMatrixRMaj(count(), count());
    for (int u = 0; u < count(); u++) {
      for (int row = 0; row < count(); row++) {
        balance.set(u, row, received.get(row, u).absSquared() * (row == u ? 1 / demands[u] : -1));
      }
    }
    DMatrixRMaj powers = new DMatrixRMaj(count(), 1);
    DMatrixRMaj ones = new DMatrixRMaj(count(), 1);
    ones.fill(1);
    if (!CommonOps_DDRM.solve(balance, ones, powers)) {
      throw new ArithmeticException("the users' powers have no solution");
    }
    return roots(powers.data).times(beams);
  }

  /**
   * The matrix Σ weight · conj(c) cᵀ over the users' channels c. Its quadratic form is the weighted
   * power that the users receive.
   */
  ComplexMatrix receivedPower(IntToDoubleFunction weight) {
    return channels
        .conjugate()
        .times(diagonal(IntStream.range(0, count()).mapToDouble(weight).toArray()))
        .times(channels.transpose());
  }

  private static ComplexMatrix roots(double[] values) {
    return diagonal(Arrays.stream(values).map(Math::sqrt).toArray());
  }

  private static ComplexMatrix diagonal(double[] values) {
    ComplexMatrix diagonal = new ComplexMatrix(values.length, values.length);
    for (int i = 0; i < values.length; i++) {
      diagonal.set(i, i, new Complex(values[i], 0));
    }
    return diagonal;
  }

  /**
   * An upper bound on tr(A W) over all covariances W that serve the users. By weak duality, any
   * non-negative dual variables give one.
   */
  double dualBound(ComplexMatrix gradientMatrix, double[] duals) {
    double largest = 0;
    for (int row = 0; row <= count(); row++) {
      int stream = row;
      largest =
          Math.max(
              largest,
              Hermitian.largestEigenvalue(
                  gradientMatrix.plus(
                      1, receivedPower(u -> u == stream ? duals[u] / demands[u] : -duals[u]))));
    }
    return largest - Arrays.stream(duals).sum();
  }
}
