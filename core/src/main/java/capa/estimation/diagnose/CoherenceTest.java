package capa.estimation.diagnose;

import capa.estimation.fit.Fit;
import capa.estimation.fit.LevenbergMarquardt;
import capa.estimation.select.EnvelopeOrder;
import capa.estimation.select.Selection;
import capa.estimation.select.TargetSet;
import capa.kernel.Frame;
import capa.model.Resolution;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.scene.Point;
import java.util.List;

/**
 * Likelihood-ratio tests of a coherent band against one in which each frequency has a gain of its
 * own. They are made on the echo of each leading target, with those that only a delay tells from
 * it.
 */
public final class CoherenceTest {
  private static final int LEADERS = 3;

  /**
   * A delay that costs under this share of an echo, or 0.03 rad of phase, is not worth a warning.
   */
  private static final double SLIGHT = 1e-3;

  /**
   * A source has no one delay if its noncoherent echo is this many times that of any coherent one.
   */
  private static final double DISPERSED = 1.5;

  /** A wavefront shows a range if it tells it to within this share. */
  private static final double RANGE_SHOWN = 0.1;

  private final Selection selection;
  private final TargetSet set;
  private final SignalModel noncoherent;
  private final Resolution beam;

  private CoherenceTest(Selection selection, TargetSet set) {
    this.selection = selection;
    this.set = set;
    noncoherent = set.model().noncoherent();
    beam = Resolution.of(noncoherent);
  }

  /** Whether the echo contradicts the coherence that the search assumed. */
  public static boolean rejects(Selection selection) {
    TargetSet set = selection.set();
    boolean explained = set.isOfPoints() && set.residual().isNoise() && set.size() < LEADERS;
    if (explained
        || !set.model().parameters().isCoherent()
        || set.model().data().channels().count() == 1) {
      return false;
    }
    List<Scatterer> leaders = set.get(set.strongestFirst());
    return leaders.stream()
        .limit(LEADERS)
        .filter(target -> target.energy() > Confidence.BEYOND_GHOSTS * leaders.get(0).energy())
        .anyMatch(leader -> new CoherenceTest(selection, set.atRest(leader)).rejectsAt(leader));
  }

  private boolean rejectsAt(Scatterer leader) {
    List<Integer> parts =
        set.strongestFirst().stream()
            .filter(n -> differInDelayAlone(leader.position(), set.get(n).position()))
            .toList();
    double energy = set.get(parts).stream().mapToDouble(Scatterer::energy).sum();
    Point mean =
        set.get(parts).stream()
            .map(part -> part.position().minus(leader.position()).times(part.energy() / energy))
            .reduce(leader.position(), Point::plus);
    Fit held = Fit.of(noncoherent.of(set.isolate(parts).data()), List.of(Scatterer.at(mean)));
    Fit free = LevenbergMarquardt.ROUGH.refine(held);
    TargetSet alone = TargetSet.of(free);
    double clutter = alone.clutter(free.targets().get(0));
    double noise = clutter * free.residual().variance();
    Frame frame = noncoherent.rx().frame(free.position(0));
    boolean showsRange =
        Math.sqrt(free.covariances(noise).get(0).varianceAlong(frame.along()))
            < RANGE_SHOWN * frame.range();
    // Reflectors often do lie along a ray, so for them the wavefront must show a single range.
    return ((showsRange || set.model().tx() == null) && isDispersed(set.get(parts), free, noise))
        || (showsRange && isDelayed(held, free, clutter, noise));
  }

  private boolean differInDelayAlone(Point one, Point other) {
    double apart = beam.between(one, other);
    return apart < Resolution.BEAM && 2 * apart <= set.resolution().between(one, other);
  }

  /**
   * Whether one source with an unknown spectrum explains the echo better than targets along a ray
   * do.
   */
  private boolean isDispersed(List<Scatterer> parts, Fit free, double noise) {
    double threshold = selection.falseAlarms().threshold(1);
    double coherent =
        set.residual().energy() / noise
            + parts.size() * threshold
            + EnvelopeOrder.penalty(parts, true);
    double unknownSpectrum =
        free.residualEnergy() / noise
            + threshold
            + EnvelopeOrder.TERM_PENALTY * noncoherent.gainCount();
    return unknownSpectrum < coherent
        && free.explainedEnergy()
            > DISPERSED
                * Fit.of(
                        set.model().of(free.model().data()),
                        List.of(parts.get(0).withEnvelope(null)))
                    .explainedEnergy();
  }

  /** Whether the wavefront asks for another place than the delay, and more than for an envelope. */
  private boolean isDelayed(Fit held, Fit free, double clutter, double noise) {
    double gain = held.residualEnergy() - free.residualEnergy();
    double threshold = selection.falseAlarms().threshold(1);
    if (!(gain > Math.max(threshold * noise, SLIGHT * free.explainedEnergy()))) {
      return false;
    }
    // Several real targets also move one noncoherent point, but that then explains far less than
    // they do.
    double left =
        new EnvelopeOrder(LevenbergMarquardt.ROUGH, clutter).select(free).residualEnergy();
    return gain > free.residualEnergy() - left
        && left < DISPERSED * set.residual().energy() + SLIGHT * gain;
  }
}
