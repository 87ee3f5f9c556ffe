package capa.estimation;

import capa.envelope.Sighting;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The points that explain an echo.
 *
 * @param models of the echo; if its targets needed envelopes, of the echo with those taken out
 * @param found empty if there are no targets
 * @param sightings one for each target if envelopes were fitted, and otherwise none
 * @param explained the energy that the targets explain with their envelopes, if they have any
 */
record Explanation(
    Models models,
    Optional<Lobes.Reseated> found,
    List<Sighting> sightings,
    @Nullable Double explained) {

  static Explanation ofPoints(Models models, Optional<Lobes.Reseated> found) {
    return new Explanation(models, found, List.of(), null);
  }

  /**
   * Points that were found in some of an echo's channels, refined in all. They are so near that one
   * step does it.
   */
  Explanation refinedIn(Models whole) {
    if (!isOfPoints() || models.reception().sampleCount() == whole.reception().sampleCount()) {
      return this;
    }
    Likelihood model = whole.searched();
    return ofPoints(
        whole,
        found.flatMap(
            few ->
                model
                    .at(few.fit().placements(), few.fit()::amplitudes)
                    .map(start -> new Refiner(model).refine(start, 1))
                    .map(fit -> new Lobes.Reseated(fit, few.rivals()))));
  }

  boolean isOfPoints() {
    return explained == null;
  }
}
