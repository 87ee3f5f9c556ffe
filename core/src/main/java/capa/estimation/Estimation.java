package capa.estimation;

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
 */
public record Estimation(
    EstimationOptions.Search search,
    List<Estimate> targets,
    boolean currentKnown,
    double residual,
    List<Spectrum> spectra,
    @Nullable PlaneMap map,
    List<Notice> warnings) {}
