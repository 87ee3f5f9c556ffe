package capa.estimation;

import capa.estimation.detect.BlindRegion;
import capa.estimation.detect.LobeSearch;
import capa.estimation.detect.Neighbourhood;
import capa.estimation.detect.SearchRegion;
import capa.estimation.detect.VelocitySearch;
import capa.estimation.diagnose.Assessment;
import capa.estimation.diagnose.Confidence;
import capa.estimation.diagnose.TargetChecks;
import capa.estimation.findings.Diagnosis;
import capa.estimation.findings.Finding;
import capa.estimation.fit.Residual;
import capa.estimation.select.DopplerAliases;
import capa.estimation.select.Selection;
import capa.estimation.select.TargetSet;
import capa.imaging.AntennaLayout;
import capa.model.Hardware;
import capa.model.Measurements;
import capa.model.PropagationPath;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.scenario.EstimationOptions;
import capa.scenario.Limits;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the outcome of a search into an {@link Estimation}, with its error bars and warnings. */
final class Results {
  /** A path that is uncertain by over half a radian says nothing of a target's own phase. */
  private static final double MAX_PHASE_VARIANCE = 0.25;

  private final Estimator estimator;
  private final Selection selection;
  private final TargetSet set;
  private final SignalModel model;
  private final List<Assessment> assessments;
  private final List<Finding> findings;
  private final Residual residual;
  private final double noise;

  /** The elements' errors, if they were estimated. */
  private final @Nullable Hardware hardware;

  /** The results of a search, with each target as its own fit judges it. */
  private Results(
      Estimator estimator, Selection selection, Predicate<Point> wanted, List<Finding> findings) {
    this(
        estimator,
        selection,
        Confidence.of(selection, wanted),
        selection.noise(),
        selection.hardware(),
        findings);
  }

  /**
   * The results with an assessment for each target.
   *
   * @param noise the variance of a sample, unless the user has stated it
   */
  Results(
      Estimator estimator,
      Selection selection,
      List<Assessment> assessments,
      double noise,
      @Nullable Hardware hardware,
      List<Finding> findings) {
    this.estimator = estimator;
    this.selection = selection;
    this.assessments = assessments;
    this.findings = new ArrayList<>(findings);
    set = selection.set();
    model = set.model();
    this.hardware = hardware;
    residual = selection.residual();
    this.noise =
        model.data().noiseStated() && selection.calibrated() == null ? model.data().noise() : noise;
  }

  /** The targets in their neighbourhoods' order. */
  static Estimation ofLocal(
      Estimator estimator, Selection selection, List<Neighbourhood> homes, List<Finding> findings) {
    Results results = new Results(estimator, selection, point -> true, findings);
    List<Integer> all = IntStream.range(0, selection.set().size()).boxed().toList();
    results.checkResidual("is not listed or lies beyond estimation.radius");
    results.checkTargets(all, homes::get, false);
    return results.estimation(EstimationOptions.Search.LOCAL, all, false);
  }

  /** The targets in the region, strongest first. */
  static Estimation ofBlind(
      Estimator estimator,
      Selection selection,
      BlindRegion region,
      List<Point> listed,
      List<Finding> findings) {
    return new Results(estimator, selection, region::contains, findings).in(region, listed);
  }

  Estimation in(BlindRegion region, List<Point> listed) {
    Integer count = estimator.options().count();
    List<Integer> inside =
        set.strongestFirst().stream()
            .filter(n -> region.contains(set.get(n).position()))
            .limit(count == null ? Limits.TARGETS : count)
            .toList();
    boolean elsewhere = checkSources(region);
    if (count != null && inside.size() != count) {
      findings.add(Diagnosis.COUNT_NOT_MET.of(count, inside.size()));
    }
    checkResidual("lies below estimation.dynamicRange or beyond the count");
    checkTargets(inside, n -> region, region.recording());
    findings.addAll(TargetChecks.unresolved(listed, assessments, set.resolution()));
    checkAliases(inside, region);
    if (region.recording() && region.box() == null) {
      checkMirror(inside);
    }
    if (!elsewhere) {
      checkAnythingFound(inside);
    }
    return estimation(EstimationOptions.Search.BLIND, inside, region.recording());
  }

  /**
   * Notes what else the antennas hear than points in the region, and tells whether that is a
   * target.
   */
  private boolean checkSources(BlindRegion region) {
    if (selection.directEnergy()
        > set.targets().stream().mapToDouble(Scatterer::energy).max().orElse(0)) {
      findings.add(Diagnosis.DIRECT_PATH.of());
    }
    List<Assessment> trusted =
        set.strongestFirst().stream().map(assessments::get).filter(one -> !one.doubtful()).toList();
    Stream<Finding> outside =
        trusted.stream()
            .filter(one -> !region.contains(one.position()) && !region.isTooNear(one.position()))
            .limit(region.recording() ? 1 : Limits.TARGETS)
            .map(one -> Diagnosis.OUTSIDE_REGION.of(one.position()));
    return findings.addAll(
        trusted.stream()
            .filter(Assessment::extended)
            .findFirst()
            .map(one -> Stream.of(Diagnosis.NOT_A_POINT.of(one.position())))
            .orElse(outside)
            .toList());
  }

  private void checkResidual(String missedTarget) {
    // A search through imperfect elements has raised the noise itself.
    boolean raised = estimator.imperfections() != null && hardware == null;
    if (model.data().noiseStated() && !raised && residual.isBelowNoise()) {
      findings.add(Diagnosis.NOISE_OVERSTATED.of(residual.ratio()));
    }
    if (model.data().noiseStated() && !residual.isNoise()) {
      findings.add(Diagnosis.RESIDUAL_ABOVE_NOISE.of(residual.ratio(), missedTarget));
    }
  }

  private void checkTargets(
      List<Integer> reported, IntFunction<SearchRegion> regions, boolean recording) {
    List<Assessment> shown = reported.stream().map(assessments::get).toList();
    for (int i = 0; i < shown.size(); i++) {
      findings.addAll(TargetChecks.of(shown, i, strength(shown.get(i)), regions.apply(i)));
      Point rival = selection.rivals().get(reported.get(i)).orElse(null);
      if (rival != null && !(recording && shown.get(i).doubtful())) {
        findings.add(
            recording
                ? Diagnosis.GRATING_LOBES.of(shown.get(i).position(), rival)
                : Diagnosis.AMBIGUOUS.about(i, rival));
      }
    }
  }

  private void checkAliases(List<Integer> reported, BlindRegion region) {
    if (!model.isTimed() || region.maxSpeed() == null) {
      return;
    }
    VelocitySearch search = new VelocitySearch(LobeSearch.of(model, region.recording()), region);
    for (int i = 0; i < reported.size(); i++) {
      int index = i;
      Point outwards = set.get(reported.get(i)).position().unit();
      DopplerAliases.rival(set, reported.get(i), search)
          .ifPresent(
              velocity ->
                  findings.add(Diagnosis.VELOCITY_ALIAS.about(index, velocity.dot(outwards))));
    }
  }

  private void checkMirror(List<Integer> reported) {
    AntennaLayout layout = new AntennaLayout(model.data().channels(), model.parameters());
    for (int i = 0; i < reported.size(); i++) {
      Assessment one = assessments.get(reported.get(i));
      Point image = layout.mirrorImage(one.position()).orElse(null);
      if (image != null && !one.doubtful() && set.resolution().between(one.position(), image) < 1) {
        findings.add(Diagnosis.MIRROR_IMAGE.about(i, image));
      }
    }
  }

  /** An empty result is no surprise where a stated noise explains the echo. */
  private void checkAnythingFound(List<Integer> reported) {
    boolean expected =
        estimator.model().data().energy() == 0
            || (model.data().noiseStated() && reported.isEmpty());
    if (!expected && reported.stream().map(assessments::get).allMatch(Assessment::doubtful)) {
      findings.add(
          !reported.isEmpty()
              ? Diagnosis.ONLY_CLUTTER.of(set.get(reported.get(0)).position())
              : selection.directEnergy() > 0
                  ? Diagnosis.ONLY_DIRECT_PATH.of()
                  : Diagnosis.ONLY_NOISE.of());
    }
  }

  private double strength(Assessment one) {
    return 10 * Math.log10(one.target().pointEnergy() / noise);
  }

  private Estimation estimation(
      EstimationOptions.Search search, List<Integer> reported, boolean recording) {
    boolean tied = (set.size() == 0 ? estimator.model() : model).excitation() != null;
    GainScale scale = tied ? estimator.scale() : estimator.scale().withoutCurrents();
    Measurements data = model.data();
    // The share is of the echo as it came, which a search of only some channels does not hold.
    double energy =
        data.channels() == estimator.model().data().channels()
            ? estimator.model().data().energy()
            : data.energy() + selection.directEnergy();
    EstimationOptions options = estimator.options();
    SignalModel scanned =
        options.spectrumPoints() == 0 && options.map() == null
            ? model
            : LobeSearch.of(estimator.model().of(data), false).fitted();
    return new Estimation(
        search,
        reported.stream().map(n -> estimate(assessments.get(n), scale, reported.size())).toList(),
        scale.meaning() != GainScale.Meaning.AMPLITUDE,
        data.noiseStated() ? residual.energy() / (residual.freedom() * noise) : 1,
        Spectra.of(scanned, set, reported, options.spectrumPoints(), recording),
        Spectra.map(scanned, set, options.map()),
        findings.stream().map(Finding::notice).toList(),
        data.noiseStated() ? null : Double.valueOf(noise * scale.repeats()),
        energy > 0
            ? Math.min(1, Math.max(0, (data.energy() - set.residual().energy()) / energy))
            : 0,
        hardware != null ? Imperfections.calibration(hardware) : null);
  }

  private Estimate estimate(Assessment one, GainScale scale, int found) {
    Point phaseGradient =
        new PropagationPath(model, one.position())
            .gradient()
            .times(2 * Math.PI / model.data().wavelength());
    boolean phased =
        (model.data().frequencyCount() == 1 || model.parameters().coherence() == Coherence.FULL)
            && one.covariance().varianceAlong(phaseGradient) < MAX_PHASE_VARIANCE;
    Complex reflection = scale.reflection(one.fit().gain(one.inFit()), found);
    Double size = reflection.absSquared();
    boolean isCrossSection = scale.meaning() == GainScale.Meaning.CROSS_SECTION;
    boolean isPower = scale.meaning() == GainScale.Meaning.POWER;
    return new Estimate(
        one.position(),
        reflection,
        one.covariance(),
        strength(one),
        null,
        isCrossSection ? size : null,
        isPower ? size : null,
        phased && (isCrossSection || isPower)
            ? Double.valueOf(Math.toDegrees(StrictMath.atan2(reflection.im(), reflection.re())))
            : null,
        one.doubtful(),
        one.hasRange(),
        one.hasDirection(),
        model.parameters().hasVelocity() ? velocity(one) : null,
        one.systematic());
  }

  private VelocityEstimate velocity(Assessment one) {
    int points = estimator.options().spectrumPoints();
    return new VelocityEstimate(
        one.target().velocity(),
        one.stateCovariance(),
        null,
        points == 0 ? null : Spectra.ofVelocity(set, one.target(), points));
  }
}
