package capa.tracking;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The innovations of an estimate that has several readings, of which one is right. Each is weighted
 * by its likelihood, as in a Gaussian sum filter.
 */
record GaussianSum(List<Innovation> terms) {

  /** The distance of the nearest reading. */
  double squaredMahalanobis() {
    return terms.stream().mapToDouble(Innovation::squaredMahalanobis).min().orElseThrow();
  }

  /** −2 ln of the sum of the likelihoods, less a constant. */
  double cost() {
    double least = likeliest().cost();
    return least - 2 * StrictMath.log(terms.stream().mapToDouble(term -> odds(term, least)).sum());
  }

  /**
   * The state under the likeliest reading, with the mean squared error over all readings as its
   * covariance. That stays wide for as long as another reading is plausible.
   */
  Motion posterior() {
    double total = cost();
    DMatrixRMaj mean = likeliest().posterior().mean();
    DMatrixRMaj covariance = new DMatrixRMaj(Motion.SIZE, Motion.SIZE);
    for (Innovation term : terms) {
      Motion posterior = term.posterior();
      DMatrixRMaj offset = CommonOps_DDRM.subtract(posterior.mean(), mean, null);
      DMatrixRMaj squaredError = new DMatrixRMaj(posterior.covariance());
      CommonOps_DDRM.multAddTransB(offset, offset, squaredError);
      CommonOps_DDRM.addEquals(covariance, odds(term, total), squaredError);
    }
    return Motion.of(mean, covariance);
  }

  private Innovation likeliest() {
    return Collections.min(terms, Comparator.comparingDouble(Innovation::cost));
  }

  private static double odds(Innovation term, double cost) {
    return StrictMath.exp((cost - term.cost()) / 2);
  }
}
