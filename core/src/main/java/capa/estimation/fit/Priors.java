package capa.estimation.fit;

import capa.model.Parameters;
import capa.model.PropagationPath;
import capa.model.SignalModel;
import capa.scene.Point;

/**
 * How large a target's unknowns can be before the echo stops being linear in them. A fit takes
 * these as weak priors.
 */
public final class Priors {
  private Priors() {}

  /**
   * The variance of the unknown with this index among the derivatives of {@link Parameters}. A
   * length has the target's range as its standard deviation, and a rate covers that range within
   * the pulses.
   */
  static double variance(SignalModel model, Point position, int derivative) {
    double range = model.rx().frame(position).range();
    if (derivative < model.parameters().firstRate()) {
      return range * range;
    }
    return Math.pow(
        isTransverseVelocity(model.parameters(), derivative)
            ? transverseSpeed(model, position)
            : range / model.data().times().reach(),
        2);
  }

  static boolean isTransverseVelocity(Parameters parameters, int derivative) {
    return derivative > parameters.firstRate()
        && derivative < parameters.firstRate() + parameters.coordinates();
  }

  /**
   * The speed across the line of sight at which the path's second-order growth turns the phase by
   * an rms radian. Even one antenna sees a faster target, though not which way it goes.
   */
  public static double transverseSpeed(SignalModel model, Point position) {
    double wavenumber = 2 * Math.PI / model.data().wavelength();
    return Math.sqrt(2 / (wavenumber * new PropagationPath(model, position).curvature()))
        / model.data().times().spread();
  }
}
