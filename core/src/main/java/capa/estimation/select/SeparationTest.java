package capa.estimation.select;

import capa.estimation.fit.Fit;
import capa.model.Beamformer;
import capa.model.Resolution;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.scene.Point;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * A likelihood-ratio test between separate targets and fewer ones with envelopes. Within a beam or
 * two the two explanations can fit equally well, so physical limits on what a pattern can do decide
 * too.
 *
 * @param threshold the complexity penalty of a target, in units of the noise
 * @param patternShare the share of their echoes that the envelopes of stronger targets hold
 */
public record SeparationTest(
    EnvelopeOrder order, Resolution resolution, double threshold, double patternShare) {
  /**
   * A further point that gains this many times the noise, and leaves no envelope, is no pattern.
   */
  public static final double INIMITABLE = 1e4;

  /** Within a wavelength it must also gain this many times all that is left, which is 50 dB. */
  private static final double INIMITABLE_WITHIN_A_WAVELENGTH = 1e5;

  /** Polynomials miss up to this share of an envelope, so explaining that much proves nothing. */
  private static final double REMAINDER = 1.0 / 30;

  /** Over a usual aperture, an antenna's pattern changes an echo by less than this share of it. */
  private static final double BEYOND_A_PATTERN = 0.05;

  /**
   * A further point is the cause of an envelope if it leaves under this share of what it explains.
   */
  private static final double WELL_DESCRIBED = 0.25;

  /** Where envelopes hold this share of an echo, points cannot be told apart within a beam. */
  private static final double POORLY_DESCRIBED = 0.1;

  /** Two paths that drift apart by this many wavelengths within the pulses are not one source's. */
  private static final double MIN_DRIFT = 0.05;

  /** The dip between two peaks that are just resolved by Rayleigh's criterion. */
  private static final double RAYLEIGH_DIP = 0.81;

  /** Whether more targets, as points alone, explain the echo as well as fewer do with envelopes. */
  boolean favoursPoints(Hypothesis more, int target, Hypothesis fewer) {
    Fit points = more.points();
    int extra = points.targets().size() - fewer.points().targets().size();
    double gain = fewer.points().residualEnergy() - points.residualEnergy();
    double noise = order.noise(points, fewer.points());
    if (!(gain > extra * threshold * noise)) {
      return false;
    }
    if (hasTwins(points)) {
      return gain > INIMITABLE_WITHIN_A_WAVELENGTH * points.residualEnergy();
    }
    double advantage = order.advantage(points, fewer.extended());
    if (advantage > 0 && gain > INIMITABLE * noise && more.extended().isOfPoints()) {
      return true;
    }
    // With weaker evidence, echoes that cancel or come in clusters more likely stand for one large
    // source.
    if ((points.isDegenerate() || extra > 1) && !points.residual().isNoise()) {
      return false;
    }
    double one = points.targets().get(target).energy();
    double other = nearest(points, target).energy();
    boolean comparable =
        extra == 1
            && Math.min(one, other) > POORLY_DESCRIBED * Math.max(one, other)
            && !points.isDegenerate();
    return advantage > (comparable ? 0 : extra * threshold) && !isBlurred(more, target, gain);
  }

  /** Whether one target of a hypothesis is real, and not a sign of the envelopes of the rest. */
  boolean isSeparate(Hypothesis with, int target, Hypothesis without) {
    Fit points = with.points();
    double gain = without.points().residualEnergy() - points.residualEnergy();
    if (favoursPoints(with, target, without)) {
      return true;
    }
    if (points.isDegenerate()
        || !(gain
            > POORLY_DESCRIBED * (points.residualEnergy() - without.extended().residualEnergy()))) {
      return false;
    }
    Fit extended = with.extended();
    double misfit = points.residualEnergy() - extended.residualEnergy();
    double advantage = order.advantage(extended, without.extended()) - threshold;
    double pair =
        extended.targets().get(target).pointEnergy() + nearest(extended, target).pointEnergy();
    boolean apart = isApart(extended, target);
    boolean beyondPatterns =
        apart
            && gain
                > Math.max(
                    pair
                        * (patternShare > 0
                            ? Math.min(BEYOND_A_PATTERN, patternShare / WELL_DESCRIBED)
                            : BEYOND_A_PATTERN),
                    threshold * order.noise(extended, points))
            && misfit < WELL_DESCRIBED * gain
            && advantage > -2 * threshold;
    boolean beyondEnvelopes =
        advantage > 0
            && without.extended().residualEnergy() - extended.residualEnergy() > REMAINDER * gain
            && (apart || isResolved(extended, target));
    // A target that is nearly all envelope only stands for clutter.
    boolean pointLike =
        extended.targets().stream()
            .allMatch(one -> one.pointEnergy() > POORLY_DESCRIBED * 2 * one.energy());
    return (beyondPatterns || beyondEnvelopes) && pointLike && !isBlurred(with, target, gain);
  }

  /**
   * Points that stay within a wavelength of each other, and keep their phase, radiate just as one
   * small antenna does.
   */
  static boolean hasTwins(Fit fit) {
    return IntStream.range(0, fit.targets().size()).anyMatch(n -> !isApart(fit, n));
  }

  private static boolean isApart(Fit fit, int target) {
    Scatterer one = fit.targets().get(target);
    SignalModel model = fit.model();
    double wavelength = model.data().wavelength();
    return fit.targets().stream()
        .allMatch(
            other ->
                other == one
                    || other.position().distanceTo(one.position()) > wavelength
                    || Math.abs(model.pathRate(other) - model.pathRate(one))
                            * model.data().times().reach()
                        > MIN_DRIFT * wavelength);
  }

  private Scatterer nearest(Fit fit, int target) {
    return IntStream.range(0, fit.targets().size())
        .filter(n -> n != target)
        .mapToObj(fit.targets()::get)
        .min(
            Comparator.comparingDouble(
                other -> resolution.between(fit.targets().get(target), other)))
        .orElseThrow();
  }

  /**
   * Whether a target is within a beam of another, and changes the echo little more than patterns
   * do. Where those are strong, only what the image shows apart is apart.
   */
  private boolean isBlurred(Hypothesis with, int target, double gain) {
    Fit extended = with.extended();
    double misfit = with.points().residualEnergy() - extended.residualEnergy();
    double pattern = patternShare * nearest(extended, target).energy();
    return (misfit > POORLY_DESCRIBED * extended.explainedEnergy()
            || pattern > WELL_DESCRIBED * gain)
        && !isResolved(extended, target);
  }

  /** Whether the image dips between a target and the nearest. */
  private boolean isResolved(Fit fit, int target) {
    int steps = 12;
    Scatterer other = nearest(fit, target);
    if (resolution.inDoppler(other, fit.targets().get(target)) > Resolution.BEAM) {
      return true;
    }
    Point from = other.position();
    Point step = fit.position(target).minus(from).times(1.0 / steps);
    double[] power =
        new Beamformer(fit.model().compensatedFor(other))
            .power(
                IntStream.rangeClosed(0, steps).mapToObj(i -> from.plus(step.times(i))).toList());
    return Arrays.stream(power).min().orElseThrow()
        < RAYLEIGH_DIP * Math.min(power[0], power[steps]);
  }
}
