package capa.design;

import capa.matrix.ComplexMatrix;
import capa.matrix.Symmetric;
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
 * The users' demands on currents of unit power. Row u of the coordinates U is user u's stream, and
 * U · channels is what each user hears of each row, over the root of its noise.
 *
 * @param channels a column for each user
 * @param demands each user's least SINR, as a ratio
 */
@SuppressWarnings("ArrayRecordComponent")
record Downlink(ComplexMatrix channels, double[] demands) {
  private static final int MAX_ITERATIONS = 3000;
  private static final double CONVERGED = 1e-9;

  /** From ∫ a J at each user, for currents whose power is to be multiplied by a factor. */
  static ComplexMatrix overNoise(ComplexMatrix arrived, List<User> users, double factor) {
    return arrived.timesBlocks(
        users.stream()
            .map(
                user ->
                    ComplexMatrix.identity(1)
                        .times(Math.sqrt(factor / (4 * Math.PI * user.noise()))))
            .toList());
  }

  static double sinr(ComplexMatrix heard, int user) {
    return heard.get(user, user).absSquared() / disturbance(heard, user);
  }

  /** The noise and every other row. */
  static double disturbance(ComplexMatrix heard, int user) {
    double sum = 1;
    for (int row = 0; row < heard.rows(); row++) {
      sum += row == user ? 0 : heard.get(row, user).absSquared();
    }
    return sum;
  }

  int count() {
    return demands.length;
  }

  boolean isServedBy(ComplexMatrix coordinates) {
    ComplexMatrix heard = coordinates.times(channels);
    return IntStream.range(0, count()).allMatch(u -> sinr(heard, u) >= demands[u]);
  }

  /**
   * The powers at which the users would have to send to be heard with the same SINRs; empty if they
   * come to more than 1. By duality their sum is the least power that serves them, and the
   * iteration rises to it (Schubert and Boche, IEEE Transactions on Vehicular Technology 53, 2004).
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

  /** (I + Λ^½ G Λ^½)⁻¹, whose diagonal is 1 / (1 + SINR) under the best linear receivers. */
  private ComplexMatrix meanSquareErrors(ComplexMatrix gram, double[] powers) {
    ComplexMatrix roots = roots(powers);
    ComplexMatrix whitener =
        Whitening.of(roots.times(gram).times(roots).plus(1, ComplexMatrix.identity(count())), 0)
            .matrix();
    return whitener.times(whitener.adjoint());
  }

  /**
   * The streams that just serve every user with the least power: the uplink's receivers, each heard
   * with no phase.
   */
  ComplexMatrix cheapestStreams(double[] uplinkPowers) {
    ComplexMatrix beams =
        meanSquareErrors(channels.adjoint().times(channels), uplinkPowers)
            .times(roots(uplinkPowers))
            .times(channels.adjoint());
    ComplexMatrix heard = beams.times(channels);
    DMatrixRMaj balance = new DMatrixRMaj(count(), count());
    for (int u = 0; u < count(); u++) {
      for (int row = 0; row < count(); row++) {
        balance.set(u, row, heard.get(row, u).absSquared() * (row == u ? 1 / demands[u] : -1));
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
   * Σ weight · conj(c) cᵀ over the users' channels c: the form of the weighted power that they
   * hear.
   */
  ComplexMatrix heardPower(IntToDoubleFunction weight) {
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
   * The most that tr(A W) can be while the users are served, as any prices on their demands prove
   * it.
   */
  double most(ComplexMatrix slope, double[] prices) {
    double largest = 0;
    for (int row = 0; row <= count(); row++) {
      int stream = row;
      largest =
          Math.max(
              largest,
              Symmetric.largestEigenvalue(
                  slope.plus(
                      1, heardPower(u -> u == stream ? prices[u] / demands[u] : -prices[u]))));
    }
    return largest - Arrays.stream(prices).sum();
  }
}
