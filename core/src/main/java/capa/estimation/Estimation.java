package capa.estimation;

import capa.estimation.findings.Diagnosis;
import capa.scenario.EstimationOptions;
import capa.scenario.Notice;
import capa.scene.PlaneMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an echo says about the targets.
 *
 * @param targets in the scenario's order after a local search, strongest first after a blind one
 * @param currentKnown whether the reflections are α; without the current they are the echo
 *     amplitudes c0 α ∫ a J
 * @param residual the energy left unexplained over that of the stated noise; near 1 when the model
 *     fits
 * @param map the share of the echo's energy that one target at each point explains, if asked for
 * @param noise as estimated, if none was stated
 * @param explained the share of the echo's energy that the targets explain
 * @param calibration present if the elements' errors were estimated too
 */
public record Estimation(
    EstimationOptions.Search search,
    List<Estimate> targets,
    boolean currentKnown,
    double residual,
    List<Spectrum> spectra,
    @Nullable PlaneMap map,
    List<Notice> warnings,
    @Nullable Double noise,
    @Nullable Double explained,
    @Nullable Calibration calibration) {

  /** An estimation with no calibration. */
  public Estimation(
      EstimationOptions.Search search,
      List<Estimate> targets,
      boolean currentKnown,
      double residual,
      List<Spectrum> spectra,
      @Nullable PlaneMap map,
      List<Notice> warnings,
      @Nullable Double noise,
      @Nullable Double explained) {
    this(search, targets, currentKnown, residual, spectra, map, warnings, noise, explained, null);
  }

  /** An estimation against a stated noise. */
  public Estimation(
      EstimationOptions.Search search,
      List<Estimate> targets,
      boolean currentKnown,
      double residual,
      List<Spectrum> spectra,
      @Nullable PlaneMap map,
      List<Notice> warnings) {
    this(search, targets, currentKnown, residual, spectra, map, warnings, null, null);
  }

  /**
   * Whether the targets leave more of the echo than noise explains, as an unlisted target would.
   */
  public boolean leavesEcho() {
    return Diagnosis.RESIDUAL_ABOVE_NOISE.isAmong(warnings);
  }

  public Estimation withTargets(List<Estimate> value) {
    return new Estimation(
        search,
        List.copyOf(value),
        currentKnown,
        residual,
        spectra,
        map,
        warnings,
        noise,
        explained,
        calibration);
  }
}
