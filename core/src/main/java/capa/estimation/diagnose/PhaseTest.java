package capa.estimation.diagnose;

import capa.estimation.detect.Detector;
import capa.estimation.detect.LobeSearch;
import capa.estimation.detect.SearchRegion;
import capa.estimation.fit.Fit;
import capa.estimation.fit.LevenbergMarquardt;
import capa.estimation.fit.Residual;
import capa.estimation.select.TargetSet;
import capa.model.Measurements;
import capa.model.Resolution;
import capa.model.SignalModel;
import capa.scene.Point;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Likelihood-ratio tests between the phase conventions exp(−jkd) and exp(+jkd), from the fit of one
 * point to an echo and to its conjugate. A conjugated wavefront curves the wrong way and focuses
 * nowhere. A flat one only seems to come from another place.
 *
 * @param threshold that of a detection, in units of the noise
 */
public record PhaseTest(
    LobeSearch lobes, Detector detector, SearchRegion region, double threshold) {
  /** A wavefront that curves by this many radians shows its sign plainly. */
  private static final double CURVED = 1;

  /** One that also holds this share of an echo needs no test. */
  private static final double FOCUSED = 0.25;

  /** The conjugate is suspected if its peak is this many times as high, or its residual as low. */
  private static final double SHARPER = 1.5;

  /**
   * Two sources in one beam can imitate a reversed curvature, but not with a peak this many times
   * as high.
   */
  private static final double FAR_SHARPER = 4;

  /** What one point tells of the sign. */
  public enum Verdict {
    USUAL,
    /** The conjugate fits better, but whole searches must decide. */
    SUSPECT,
    OPPOSITE
  }

  /**
   * The result of a test.
   *
   * @param alternative where the target would be under the other sign, if that is possible too
   */
  public record Outcome(Verdict verdict, @Nullable Point alternative) {}

  /** The test before a search, which would be slow and vain on a conjugated echo. */
  public Verdict ofFirstPeak(TargetSet begun) {
    if (begun.size() == 0 && begun.model().isTimed()) {
      return Verdict.USUAL;
    }
    TargetSet first = begun.size() == 0 ? begun : begun.atRest(begun.get(0));
    SignalModel echo = first.model();
    double energy = echo.data().energy();
    if (first.residual().isNoise()
        || (first.size() > 0
            && first.get(0).energy() > FOCUSED * energy
            && echo.curvature(first.get(0).position()) > CURVED)) {
      return Verdict.USUAL;
    }
    double usual =
        first.size() > 0
            ? energy - first.residual().energy()
            : bestPoint(echo.data(), 0).map(Fit::explainedEnergy).orElse(0.0);
    return conjugateFit(echo, usual)
        .map(conjugate -> verdict(usual, conjugate))
        .orElse(Verdict.USUAL);
  }

  /**
   * The test after a search, on the echo of the strongest target alone if its wavefront is nearly
   * flat.
   */
  public Outcome ofStrongest(TargetSet set) {
    int strongest =
        set.strongestFirst().stream()
            .filter(n -> region.contains(set.get(n).position()))
            .findFirst()
            .orElse(-1);
    if (strongest < 0 || set.model().curvature(set.get(strongest).position()) > CURVED) {
      return new Outcome(Verdict.USUAL, null);
    }
    Fit usual =
        LevenbergMarquardt.ROUGH.refine(
            set.isolate(List.of(strongest)).compensatedFor(set.get(strongest)),
            List.of(set.get(strongest).withEnvelope(null).atRest()));
    Fit conjugate = conjugateFit(usual.model(), usual.explainedEnergy()).orElse(null);
    if (conjugate == null) {
      return new Outcome(Verdict.USUAL, null);
    }
    Point other = conjugate.position(0);
    boolean possible =
        conjugate.residualEnergy() < usual.residualEnergy() + LobeSearch.margin(usual)
            && region.contains(other)
            && (set.size() > 1
                || set.resolution().between(other, usual.position(0)) > Resolution.BEAM / 10);
    return new Outcome(verdict(usual.explainedEnergy(), conjugate), possible ? other : null);
  }

  private Optional<Fit> conjugateFit(SignalModel echo, double usual) {
    double noisePeak =
        threshold * Residual.of(echo, echo.data().energy() - usual, List.of()).variance();
    return bestPoint(echo.data().conjugate(), Math.max(usual / 2, noisePeak));
  }

  private Optional<Fit> bestPoint(Measurements echo, double minPower) {
    return lobes
        .best(echo, detector.strongPeaks(echo, minPower), List.of(), region)
        .map(LobeSearch.Lobe::fit);
  }

  private Verdict verdict(double usual, Fit conjugate) {
    double explained = conjugate.explainedEnergy();
    if (!(explained - usual > conjugate.residual().scaled(threshold))) {
      return Verdict.USUAL;
    }
    return explained > FAR_SHARPER * usual
        ? Verdict.OPPOSITE
        : explained > SHARPER * usual
                || explained - usual > (SHARPER - 1) * conjugate.residualEnergy()
            ? Verdict.SUSPECT
            : Verdict.USUAL;
  }
}
