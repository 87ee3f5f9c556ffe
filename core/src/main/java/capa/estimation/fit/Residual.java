package capa.estimation.fit;

import capa.model.Envelope;
import capa.model.Parameters;
import capa.model.Scatterer;
import capa.model.SignalModel;
import java.util.List;

/**
 * What a fit leaves unexplained, and what that says of the noise.
 *
 * @param freedom the number of complex samples that the fit has not used up
 * @param stated the variance of the noise as stated, or the least that is believed
 */
public record Residual(double energy, double freedom, double stated) {
  public static Residual of(SignalModel model, double energy, List<Scatterer> targets) {
    Parameters parameters = model.parameters();
    double used = targets.size() * (model.gainCount() + parameters.derivatives() / 2.0);
    for (Scatterer target : targets) {
      Envelope envelope = target.envelope();
      used += envelope == null ? 0 : envelope.termCount(parameters.isCoherent());
    }
    return new Residual(
        energy, Math.max(1, model.data().sampleCount() - used), model.data().noise());
  }

  /** The variance that it would have as white noise, over the stated one. */
  public double ratio() {
    return energy / (freedom * stated);
  }

  /**
   * The variance against which a fit is judged: the stated one, or the residual's if that is more.
   */
  public double variance() {
    return stated * Math.max(1, ratio());
  }

  /**
   * Whether the stated noise explains it. Noise alone fails this χ² test under once in a million.
   */
  public boolean isNoise() {
    return ratio() < 1 + 5 / Math.sqrt(freedom) + 9 / freedom;
  }

  /** Whether the stated noise is over twice the residual's, and not by chance. */
  public boolean isBelowNoise() {
    return ratio() > 0 && ratio() < Math.min(0.5, Math.exp(-6 / Math.sqrt(freedom) - 14 / freedom));
  }

  /**
   * The energy that a peak must have to pass a threshold that was set for unit noise. A variance
   * that is estimated from n samples gives a peak the tail (1 + t/n)^−n in place of e^−t, as in a
   * cell-averaging CFAR detector.
   */
  public double scaled(double threshold) {
    return variance() * (isNoise() ? threshold : freedom * Math.expm1(threshold / freedom));
  }
}
