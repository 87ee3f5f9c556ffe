package capa.estimation;

import capa.envelope.EnvelopeFit;
import capa.envelope.EnvelopeFitter;
import capa.envelope.Sighting;
import capa.imaging.Samples;
import capa.matrix.Assignment;
import capa.model.ArrayGeometry;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;

/**
 * Explains an echo that points do not fit. The targets are fitted with envelopes, which are then
 * taken out of the echo, so that the point model gives the rest of the estimate as it always does.
 */
final class Envelopes {
  /** About as many maxima as noise has in one neighbourhood of a local search. */
  private static final double NEIGHBOURHOOD_CELLS = 1000;

  /**
   * Tying the frequencies may cost this share of an echo before the band counts as not coherent.
   */
  private static final double COHERENT_ENOUGH = 0.05;

  /** The sine of 10°. */
  private static final double GRAZING = 0.17;

  private final Models models;
  private final Samples samples;

  Envelopes(Models models) {
    this.models = models;
    samples = Sampling.of(models.searched());
  }

  /** An envelope is seen from the receiver, which must then tell the positions on its own. */
  static boolean suit(Models models) {
    return models.rough().excitation() == null;
  }

  Samples samples() {
    return samples;
  }

  EnvelopeFitter fitter(DoubleUnaryOperator cells, double falseAlarmRate) {
    return new EnvelopeFitter(
        samples,
        models.parameters().freeAxes(),
        sets -> FalseAlarms.threshold(cells, sets, falseAlarmRate),
        models.reception().noise());
  }

  /** The targets of a local search, in its order; empty if points do as well. */
  Optional<Explanation> near(Fit points, double falseAlarmRate, IntFunction<Area> areas)
      throws Misreading {
    EnvelopeFit fit = fitter(level -> NEIGHBOURHOOD_CELLS, falseAlarmRate).near(points.positions());
    if (fit.envelopes() == 0) {
      return Optional.empty();
    }
    int[] partners = Assignment.nearest(points.positions(), positions(fit.sightings()));
    List<Sighting> sightings = new ArrayList<>();
    for (int n = 0; n < partners.length; n++) {
      sightings.add(
          partners[n] >= 0
              ? fit.sightings().get(partners[n])
              : new Sighting(points.position(n), Covariance.ofDeviations(0, 0, 0), 0, true, false));
    }
    return Optional.of(explain(fit, fit.sightings(), sightings, areas))
        .filter(one -> one.found().isPresent());
  }

  /** The explanation by these of a fit's targets. */
  Explanation explain(EnvelopeFit fit, List<Sighting> kept, IntFunction<Area> areas)
      throws Misreading {
    return explain(fit, kept, kept.stream().map(this::doubtedIfGrazing).toList(), areas);
  }

  /**
   * Coupling between a flat array's elements sends waves along it, which look like targets there.
   */
  private Sighting doubtedIfGrazing(Sighting one) {
    ArrayGeometry rx = models.reception().rx();
    boolean grazing =
        rx.isFlat()
            && models.parameters().free(rx.facing()).length() > 0.5
            && Math.abs(rx.depth(one.position()))
                < GRAZING * one.position().distanceTo(rx.centre());
    return grazing
        ? new Sighting(one.position(), one.modelError(), one.energy(), true, one.extended())
        : one;
  }

  private Explanation explain(
      EnvelopeFit fit, List<Sighting> fitted, List<Sighting> reported, IntFunction<Area> areas)
      throws Misreading {
    Models cleaned = models.of(models.reception().with(fit.asPoints(fitted)));
    Optional<Lobes.Reseated> found =
        reported.isEmpty()
            ? Optional.empty()
            : cleaned
                .searched()
                .at(Placement.at(positions(reported)))
                .map(Lobes.Reseated::unrivalled);
    if (found.isPresent() && models.ripples() && !samples.coherent()) {
      found = Optional.of(tied(cleaned, found.get().fit(), fit.left(), areas));
    }
    return new Explanation(cleaned, found, reported, fit.energyOf(fitted));
  }

  /** The envelopes had a gain at each frequency, so each target's delay is still to be found. */
  private Lobes.Reseated tied(Models cleaned, Fit start, double left, IntFunction<Area> areas)
      throws Misreading {
    Lobes.Reseated seated = new Lobes(cleaned).reseat(start, List.of(), areas);
    Fit fit = new Refiner(cleaned.searched()).refine(seated.fit(), Refiner.TO_CONVERGENCE);
    Reception reception = cleaned.reception();
    double freed = 2.0 * fit.count() * samples.sets() * reception.effectiveNoise(left);
    if (fit.energy() - left > freed + COHERENT_ENOUGH * (reception.energy() - left)) {
      throw new Misreading(Misreading.Kind.NOT_COHERENT);
    }
    return new Lobes.Reseated(fit, seated.rivals());
  }

  static List<Point> positions(List<Sighting> sightings) {
    return sightings.stream().map(Sighting::position).toList();
  }
}
