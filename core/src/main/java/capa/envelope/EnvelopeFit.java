package capa.envelope;

import capa.matrix.ComplexMatrix;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Targets with envelopes, fitted to one echo. */
public final class EnvelopeFit {
  /** So many of the strongest targets are asked whether the band is coherent. */
  private static final int LEADERS = 3;

  private final Bodies bodies;
  private final List<Body> sorted;
  private final List<Sighting> sightings;
  private final Verdicts verdicts;
  private final boolean cluttered;

  EnvelopeFit(Bodies bodies, double leftover) {
    this.bodies = bodies;
    sorted =
        bodies.all().stream()
            .sorted(Comparator.comparingDouble(body -> -body.energy(bodies.setting.samples())))
            .toList();
    verdicts = new Verdicts(bodies, leftover);
    sightings = sorted.stream().map(verdicts::of).toList();
    cluttered = leftover > 0 || !bodies.crowd().isEmpty();
  }

  /** The strongest first. */
  public List<Sighting> sightings() {
    return sightings;
  }

  /** How many targets have needed an envelope. */
  public int envelopes() {
    return (int) sorted.stream().filter(body -> !body.isPoint()).count();
  }

  /** Whether the strongest target, which shows the model's error best, has needed none. */
  public boolean isLedByAPoint() {
    return sorted.isEmpty() || sorted.get(0).isPoint();
  }

  /** Whether a peak is left that noise would not explain. */
  public boolean isCluttered() {
    return cluttered;
  }

  /** The energy that is left unexplained. */
  public double left() {
    return bodies.residue().energy;
  }

  /** What the envelopes must explain to be worth their unknowns, over the noise's variance. */
  public double price() {
    return sorted.stream()
        .mapToDouble(body -> Settler.price(body.terms(bodies.setting.samples().coherent())))
        .sum();
  }

  /** The energy that went straight from the transmitters to the receivers. */
  public double directEnergy() {
    return bodies.direct == null ? 0 : bodies.direct.energy();
  }

  /**
   * Whether the band was taken as coherent, and a leading target's delay contradicts its wavefront.
   */
  public boolean isDelayed() {
    return bodies.setting.samples().coherent()
        && IntStream.range(0, Math.min(LEADERS, sorted.size()))
            .filter(
                n -> sightings.get(n).energy() > Verdicts.BEYOND_GHOSTS * sightings.get(0).energy())
            .anyMatch(n -> verdicts.isDelayed(sorted.get(n)));
  }

  /** The echo as it would be if these were its only targets, and points. */
  public ComplexMatrix asPoints(List<Sighting> kept) {
    return bodies.setting.plus(
        bodies.residue().samples.values(), 1, kept.stream().map(one -> body(one).bare()).toList());
  }

  /** The energy of these targets' joint echo. */
  public double energyOf(List<Sighting> kept) {
    ComplexMatrix values = bodies.residue().samples.values();
    double joint =
        bodies.setting.plus(values, 1, kept.stream().map(this::body).toList()).normSquared();
    return Math.min(joint, bodies.setting.samples().values().normSquared()) - left();
  }

  private Body body(Sighting sighting) {
    return sorted.get(sightings.indexOf(sighting));
  }
}
