package capa.estimation;

import capa.envelope.EnvelopeFit;
import capa.envelope.EnvelopeFitter;
import capa.envelope.Sighting;
import capa.matrix.Stacks;
import capa.scenario.EstimationOptions;
import capa.scene.Point;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A blind search that chooses between points and targets with envelopes. Points resolve more and
 * reach the bound, so they are kept wherever they explain the echo as well.
 */
final class ModelChoice {
  /** A search by points pauses after this many that may only be patches on others. */
  private static final int PATIENCE = 3;

  /** A pattern does not imitate a neighbour to within this many times the noise: 40 dB. */
  private static final double INIMITABLE = 1e4;

  /** Points within a wavelength are one object unless they leave this many times less than it. */
  private static final double DECISIVE = 100;

  /** A neighbour with this share of a target's energy is its equal, and no likely flaw of it. */
  private static final double COMPARABLE = 0.1;

  /** An echo is conjugated if that makes its strongest peak this many times as high. */
  private static final double SHARPER = 1.5;

  /**
   * Points leave more than this share of a conjugated echo, unless its targets are too far to tell.
   */
  private static final double FOCUSED = 1e-3;

  /** Envelopes leave under this share of points that are too close for them to tell apart. */
  private static final double NEARLY_ALL = 0.01;

  /** A first flaw that leaves more than this share of an echo may be a sign of its conjugate. */
  private static final double UNFOCUSED = 0.5;

  private final Models models;
  private final Reception reception;
  private final EstimationOptions options;
  private final SearchRegion region;
  private final Detector detector;
  private final BlindSearch points;
  private final EstimateWarnings warnings;
  private boolean phaseChecked;

  ModelChoice(
      Models models,
      Detector detector,
      EstimationOptions options,
      SearchRegion region,
      EstimateWarnings warnings) {
    this.models = models;
    this.detector = detector;
    this.options = options;
    this.region = region;
    this.warnings = warnings;
    reception = models.reception();
    points = new BlindSearch(models, detector, options, region);
  }

  /** For an array's echo, which is often simulated: envelopes only if points leave a doubt. */
  Explanation pointsFirst() throws Misreading {
    return warned(tryPoints());
  }

  private Explanation warned(Explanation explanation) {
    detector.warn(
        warnings, explanation.found().map(found -> found.fit().positions()).orElse(List.of()));
    return explanation;
  }

  private Explanation tryPoints() throws Misreading {
    boolean finished = points.run(Envelopes.suit(models) ? 1 : Integer.MAX_VALUE);
    if (!finished && !points.leavesUnder(UNFOCUSED)) {
      // Each peak of an echo that focuses nowhere is slow to find, so this is asked early.
      requireUsualPhase(new Envelopes(models));
    }
    finished = finished || points.run(PATIENCE - 1);
    if (finished) {
      Optional<Lobes.Reseated> found = points.result();
      if (!Envelopes.suit(models) || isEvident(found.map(Lobes.Reseated::fit).orElse(null))) {
        return Explanation.ofPoints(models, found);
      }
    }
    return choose(points.positions(), true);
  }

  /** For a recording, which is seldom of points alone. */
  Explanation envelopesFirst() throws Misreading {
    return warned(choose(List.of(), false));
  }

  /** Whether points explain all but the stated noise, and no pattern could have posed as one. */
  private boolean isEvident(@Nullable Fit fit) {
    double left = fit == null ? reception.energy() : fit.energy();
    if (!Residual.of(models.searched(), left, fit == null ? 0 : fit.count()).isNoise()) {
      return false;
    }
    double least = INIMITABLE * reception.noise();
    return fit == null
        || options.count() != null
        || (!hasTwins(fit)
            && IntStream.range(0, fit.count())
                .allMatch(n -> fit.ownEnergy(n) > least || points.neighbour(fit, n).isEmpty()));
  }

  private Explanation choose(List<Point> seeds, boolean begun) throws Misreading {
    Envelopes envelopes = new Envelopes(models);
    if (!points.leavesUnder(FOCUSED)) {
      requireUsualPhase(envelopes);
    }
    Integer count = options.count();
    EnvelopeFit fit =
        envelopes
            .fitter(detector::cells, options.falseAlarmRate())
            .search(
                left ->
                    points
                        .next(reception.with(left.values()), count != null, 0)
                        .map(Placement::position),
                new EnvelopeFitter.Goal(
                    seeds, region::contains, count == null ? 0 : count, points.most()));
    List<Sighting> inside =
        fit.sightings().stream().filter(one -> region.contains(one.position())).toList();
    boolean plain = fit.envelopes() == 0;
    boolean pointsMayFit =
        fit.isLedByAPoint() || !fit.isCluttered() || fit.left() < NEARLY_ALL * reception.energy();
    if (pointsMayFit && fit.directEnergy() == 0) {
      if (!begun) {
        points.startFrom(
            Envelopes.positions(count == null ? fit.sightings() : first(inside, count)));
      }
      int patience =
          PATIENCE
              + 2 * fit.envelopes()
              + (begun ? (int) fit.sightings().stream().filter(one -> !one.doubtful()).count() : 0);
      if (points.run(patience)) {
        Optional<Lobes.Reseated> found = points.result();
        if ((plain && count != null)
            || pointsWin(found.map(Lobes.Reseated::fit).orElse(null), fit, envelopes)) {
          return Explanation.ofPoints(models, found);
        }
      }
    }
    requireCoherence(fit, envelopes);
    List<Sighting> kept = count == null ? inside : first(inside, count);
    warnings.checkSources(fit, region);
    return envelopes.explain(fit, kept, n -> region);
  }

  /** A delay moves its target, perhaps out of the region, so those outside are asked too. */
  private void requireCoherence(EnvelopeFit fit, Envelopes envelopes) throws Misreading {
    boolean unfocused = fit.isCluttered() && fit.sightings().stream().allMatch(Sighting::doubtful);
    if (fit.isDelayed()
        || (unfocused
            && detector.glance(reception).stream()
                .limit(1)
                .anyMatch(
                    envelopes.fitter(detector::cells, options.falseAlarmRate())
                        ::focusesOnlyLoosely))) {
      throw new Misreading(Misreading.Kind.NOT_COHERENT);
    }
  }

  /** So many of the strongest, with the sure ones preferred. */
  private static List<Sighting> first(List<Sighting> all, int count) {
    return all.stream().sorted(Comparator.comparing(Sighting::doubtful)).limit(count).toList();
  }

  /** Compares what each story leaves, with the price of its unknowns. */
  private boolean pointsWin(@Nullable Fit fit, EnvelopeFit rival, Envelopes envelopes) {
    double left = fit == null ? reception.energy() : fit.energy();
    int extra = (fit == null ? 0 : fit.count()) - rival.sightings().size();
    if (fit != null && extra > 0 && hasTwins(fit)) {
      return DECISIVE * left < rival.left();
    }
    boolean equals = fit != null && areEquals(fit);
    double gains = envelopes.samples().sets() - models.searched().gainCount();
    double rivalPrice = rival.price() + 2 * gains * rival.sightings().size() + points.threshold();
    double price = extra * points.threshold() * (equals && extra > 0 ? 0 : 1);
    double noise = reception.effectiveNoise(Math.min(left, rival.left()));
    return left / noise + price
        <= rival.left() / noise + rivalPrice - (extra > 0 && !equals ? points.threshold() : 0);
  }

  /** Whether two points are within a wavelength, as an antenna's pattern would have them. */
  private boolean hasTwins(Fit fit) {
    return IntStream.range(0, fit.count())
        .anyMatch(
            n ->
                points.neighbour(fit, n).stream()
                    .anyMatch(
                        m -> fit.position(n).distanceTo(fit.position(m)) < reception.wavelength()));
  }

  private boolean areEquals(Fit fit) {
    return IntStream.range(0, fit.count())
        .allMatch(
            n ->
                points.neighbour(fit, n).stream()
                    .allMatch(m -> fit.echoEnergy(n) > COMPARABLE * fit.echoEnergy(m)));
  }

  /** A conjugated wavefront curves the wrong way, and focuses nowhere. */
  private void requireUsualPhase(Envelopes envelopes) throws Misreading {
    if (phaseChecked || warnings.has(Misreading.Kind.OPPOSITE_PHASE.notice.code())) {
      return;
    }
    phaseChecked = true;
    double energy = reception.energy();
    Reception conjugate = reception.conjugate();
    double mirrored = peakGain(envelopes, conjugate, detector.glance(conjugate));
    List<Point> found = points.positions();
    double usual =
        peakGain(
            envelopes, reception, found.isEmpty() ? detector.peaks(reception, false, 0) : found);
    double noisePeak = points.threshold() * (energy - mirrored) / reception.sampleCount();
    if (mirrored - usual > noisePeak
        && (mirrored > SHARPER * usual
            || SHARPER * SHARPER * (energy - mirrored) < energy - usual)) {
      throw new Misreading(Misreading.Kind.OPPOSITE_PHASE);
    }
  }

  private double peakGain(Envelopes envelopes, Reception echo, List<Point> peaks) {
    List<Point> peak =
        detector.isExact() || !envelopes.samples().coherent()
            ? peaks
            : points.next(echo, false, 0).map(Placement::position).stream().toList();
    return peak.isEmpty()
        ? 0
        : envelopes
            .fitter(detector::cells, options.falseAlarmRate())
            .pointGain(Stacks.of(echo.samples()), peak.get(0));
  }
}
