package capa.estimation;

import capa.estimation.detect.BlindRegion;
import capa.estimation.detect.Detector;
import capa.estimation.detect.LobeSearch;
import capa.estimation.diagnose.CalibrationTest;
import capa.estimation.diagnose.CoherenceTest;
import capa.estimation.diagnose.PhaseTest;
import capa.estimation.findings.Diagnosis;
import capa.estimation.findings.Finding;
import capa.estimation.fit.LevenbergMarquardt;
import capa.estimation.select.BlindSearch;
import capa.estimation.select.Selection;
import capa.estimation.select.TargetSet;
import capa.model.Hardware;
import capa.model.Measurements;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.parallel.Progress;
import capa.parallel.Vectors;
import capa.scenario.EstimationOptions;
import capa.scene.ElementErrors;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;

/** One blind search of an echo, with the tests of how that echo was described. */
final class BlindEstimation {
  /** A recording's fits take about this many multiply-adds for each of its samples. */
  private static final double WORK_PER_SAMPLE = 1.6e4;

  private final Estimator estimator;
  private final List<Point> listed;
  private final Progress progress;
  private final BlindRegion region;
  private final LobeSearch lobes;
  private final Detector detector;
  private final BlindSearch search;

  private BlindEstimation(
      Estimator estimator, List<Point> listed, boolean recording, Progress progress) {
    this.estimator = estimator;
    this.listed = listed;
    this.progress = progress;
    SignalModel model = estimator.model();
    SignalModel searched = recording ? model.of(model.data().thinned()) : model;
    Vectors.expect(recording ? WORK_PER_SAMPLE * searched.data().sampleCount() : 0);
    lobes = LobeSearch.of(searched, recording);
    region = BlindRegion.of(searched, estimator.options(), listed, recording);
    detector = Detector.of(lobes.imaged(), region, progress);
    search = new BlindSearch(lobes, detector, region, estimator.options());
  }

  static BlindEstimation of(
      Estimator estimator, List<Point> listed, boolean recording, Progress progress) {
    DoubleSupplier strongest =
        () ->
            new BlindEstimation(estimator, listed, recording, Progress.NONE)
                .search.begin().targets().stream().mapToDouble(Scatterer::energy).sum();
    return new BlindEstimation(estimator.tolerating(strongest), listed, recording, progress);
  }

  Estimation run() {
    if (estimator.phase() == PhaseSign.CERTAIN) {
      return conclude(search.finish(), List.of());
    }
    PhaseTest test = new PhaseTest(lobes, detector, region, search.threshold());
    PhaseTest.Verdict early = test.ofFirstPeak(search.begin());
    if (early == PhaseTest.Verdict.OPPOSITE) {
      return of(estimator.conjugated()).run();
    }
    Selection selection = search.finish();
    PhaseTest.Outcome late = test.ofStrongest(selection.set());
    if (early != PhaseTest.Verdict.USUAL || late.verdict() != PhaseTest.Verdict.USUAL) {
      BlindEstimation conjugated = of(estimator.conjugated());
      Selection other = conjugated.search.finish();
      if (other.isBetterThan(selection)) {
        return conjugated.conclude(other, List.of());
      }
    }
    Point alternative = estimator.phase() == PhaseSign.ASSUMED ? late.alternative() : null;
    return conclude(
        selection,
        alternative == null ? List.of() : List.of(Diagnosis.ASSUMED_PHASE.of(alternative)));
  }

  private BlindEstimation of(Estimator other) {
    return of(other, listed, region.recording(), progress);
  }

  private Estimation conclude(Selection selection, List<Finding> further) {
    Hardware mismatched =
        region.recording() && estimator.imperfections() == null
            ? CalibrationTest.of(selection, lobes.whole().data()).orElse(null)
            : null;
    if (mismatched != null) {
      ElementErrors tx = mismatched.tx().sizes();
      ElementErrors rx = mismatched.rx().sizes();
      Finding why =
          Diagnosis.UNCALIBRATED.of(
              Math.hypot(tx.gain(), rx.gain()),
              Math.hypot(tx.phase(), rx.phase()),
              tx.isNone()
                  ? "receivers"
                  : rx.isNone() ? "transmitters" : "transmitters and receivers");
      return of(estimator
              .with(estimator.model(), why)
              .with(new Imperfections(tx, rx, estimator.model().data().noise())))
          .run();
    }
    if (CoherenceTest.rejects(selection)) {
      return of(estimator.incoherent()).run();
    }
    List<Finding> findings = new ArrayList<>(estimator.findings());
    findings.addAll(detector.findings());
    findings.addAll(further);
    progress.report("refining", 0);
    Selection refined =
        estimator.withCurrents(
            inAllChannels(selection), n -> region, LevenbergMarquardt.EXACT, findings);
    Estimation estimation =
        Results.ofBlind(estimator, withErrors(refined), region, listed, findings);
    progress.report("refining", 1);
    return orBetter(estimation);
  }

  private Selection withErrors(Selection selection) {
    Imperfections imperfections = estimator.imperfections();
    EstimationOptions options = estimator.options();
    if (imperfections == null || selection.set().size() == 0) {
      return selection;
    }
    Selection fitted =
        imperfections.fitted(selection, options.selfCalibrate(), LevenbergMarquardt.EXACT);
    return options.selfCalibrate() ? imperfections.reselected(fitted, search, options) : fitted;
  }

  /**
   * Points that were found in some of the channels, refined in all. They are so near that a step
   * does it.
   */
  private Selection inAllChannels(Selection selection) {
    TargetSet set = selection.set();
    Measurements all = estimator.model().data();
    return set.model().data().channels() == all.channels()
            || !set.isOfPoints()
            || selection.directEnergy() > 0
        ? selection
        : selection.with(
            TargetSet.of(set.model().of(all), set.targets())
                .refined(LevenbergMarquardt.EXACT.withSteps(1)));
  }

  /** This estimation, unless a looser description of the echo finds targets that it missed. */
  private Estimation orBetter(Estimation estimation) {
    SignalModel model = estimator.model();
    List<Estimator> looser = new ArrayList<>();
    if (model.data().noiseStated() && Diagnosis.NOISE_OVERSTATED.isAmong(estimation.warnings())) {
      looser.add(
          estimator.with(
              model.of(model.data().withUnknownNoise()),
              Diagnosis.NOISE_OVERSTATED.of(estimation.residual())));
    } else if (Diagnosis.ONLY_NOISE.isAmong(estimation.warnings())
        && model.parameters().isCoherent()
        && model.data().channels().count() > 1) {
      looser.add(estimator.incoherent());
    }
    // A second search is a second chance of a false alarm, so its targets must be well above the
    // threshold.
    double least = 10 * Math.log10(2 * search.threshold());
    return looser.stream()
        .map(other -> of(other).run())
        .filter(other -> trusted(other, least) > trusted(estimation, least))
        .findFirst()
        .orElse(estimation);
  }

  private static long trusted(Estimation estimation, double strength) {
    return estimation.targets().stream()
        .filter(target -> !target.doubtful() && target.strength() > strength)
        .count();
  }
}
