package capa.planning;

import capa.current.ExcitationKind;
import capa.estimation.Recording;
import capa.estimation.RecordingOptions;
import capa.model.ArrayGeometry;
import capa.model.Hardware;
import capa.quadrature.Plan;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Coherence;
import capa.scene.ElementErrors;
import capa.scene.Scene;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;

/**
 * The size of the least-squares problem that element errors make. The hybrid bound and
 * self-calibration both solve it, in passes over all samples.
 *
 * @param unknowns those of the targets, and the errors of one receiving element
 * @param modes about how many combinations of the transmitter's errors change the echo
 * @param txErrors the number of the transmitter's errors
 * @param rxErrors the number of the receiver's errors
 * @param responses the steering vectors' entries that one pass computes
 * @param operations the multiply-adds of one pass, for some number of modes
 */
record CalibrationPlan(
    double samples,
    double unknowns,
    double modes,
    double txErrors,
    double rxErrors,
    double responses,
    DoubleUnaryOperator operations) {
  /** Beyond these sizes, in degrees and in wavelengths, the errors' squares begin to matter. */
  private static final double LINEAR_PHASE = 20;

  private static final double LINEAR_POSITION = 1.0 / 20;

  /** The errors are listed in the report, as numbers and then as text. */
  private static final double BYTES_PER_ERROR = 100;

  /** The plan for an echo on this many nodes of the receiver. */
  static CalibrationPlan of(Scenario scenario, double nodes, int targets) {
    Scene scene = scenario.scene();
    double frequencies = scene.frequencies().size();
    double pulses = scene.timing() == null ? 1 : scene.samples();
    double snapshots = MotionPlan.snapshots(scenario);
    boolean coherent = scene.band() == null || scene.band().coherence() != Coherence.NONE;
    double ofTarget =
        (3.0 - scene.knownAxes().size()) * (scene.timing() == null ? 1 : 2)
            + 2 * (coherent ? 1 : frequencies);
    double sending =
        scene.txErrors().isNone() ? 0 : Hardware.nodeCount(ArrayGeometry.of(scene, scene.tx()));
    double txErrors =
        sending == 0 ? 0 : count(ArrayGeometry.of(scene, scene.tx()), scene.txErrors());
    double samples = nodes * snapshots * frequencies * pulses;
    // Currents carry the errors to the echo only through the complex field at each target.
    double fields = 2.0 * targets * snapshots * frequencies * MotionPlan.instants(scenario);
    boolean orthogonal = ExcitationKind.of(scenario) == ExcitationKind.ORTHOGONAL;
    double rows = snapshots * frequencies * pulses;
    double unknowns = targets * ofTarget + kinds(scene.rx().errors());
    double elements = ArrayGeometry.of(scene, scene.rx()).halfWavelengthGrid().count();
    return new CalibrationPlan(
        samples,
        unknowns,
        orthogonal ? txErrors : Math.min(txErrors, fields),
        txErrors,
        count(ArrayGeometry.of(scene, scene.rx()), scene.rx().errors()),
        targets * (samples + (orthogonal ? 0 : sending * rows)),
        modes ->
            Limits.separableWork(
                rows, elements, kinds(scene.rx().errors()), targets, unknowns + modes + 1));
  }

  /** The plan of a bound, for which a receiver with errors is integrated cell by cell. */
  static CalibrationPlan of(Scenario scenario, Plan plan) {
    Scene scene = scenario.scene();
    return of(
        scenario,
        scene.rx().errors().isNone()
            ? plan.rx().count()
            : Hardware.nodeCount(ArrayGeometry.of(scene, scene.rx())),
        scene.targets().size());
  }

  static CalibrationPlan of(Recording recording, RecordingOptions options, int targets) {
    double samples = recording.echo().re().length;
    int sending = Set.copyOf(recording.tx()).size();
    double txErrors = (double) sending * kinds(options.txErrors());
    double gains = options.coherence() == Coherence.NONE ? recording.frequencies().size() : 1;
    double unknowns = targets * (3 + 2 * gains) + kinds(options.rxErrors());
    return new CalibrationPlan(
        samples,
        unknowns,
        // In a scan each transmitting antenna serves one channel alone.
        sending == recording.rx().size() ? kinds(options.txErrors()) : txErrors,
        txErrors,
        (double) recording.rx().size() * kinds(options.rxErrors()),
        2 * targets * samples,
        modes -> 4 * samples * Math.pow(unknowns + modes + 1, 2));
  }

  private static double count(ArrayGeometry array, ElementErrors errors) {
    return (double) array.halfWavelengthGrid().count() * kinds(errors);
  }

  private static int kinds(ElementErrors errors) {
    return (errors.gain() > 0 ? 1 : 0)
        + (errors.phase() > 0 ? 1 : 0)
        + (errors.position() > 0 ? 3 : 0);
  }

  /** The echo, the modes, the normal equations, and the report's list. */
  double bytes() {
    double width = unknowns + modes + 1;
    return PeakMemory.ofSearch(samples)
        + Double.BYTES * (modes * txErrors + (rxErrors + 3 * width) * width)
        + BYTES_PER_ERROR * (txErrors + rxErrors);
  }

  /** Refuses errors that would need too much work, and warns of those that are not small. */
  static void check(Scenario scenario, Plan plan, List<Notice> warnings) {
    Scene scene = scenario.scene();
    if (!scene.hasErrors()) {
      return;
    }
    warnIfLarge("tx", scene.txErrors(), scene.wavelength(), warnings);
    warnIfLarge("rx", scene.rx().errors(), scene.wavelength(), warnings);
    CalibrationPlan size = of(scenario, plan);
    String field = scene.rx().errors().isNone() ? "tx.errors" : "rx.errors";
    if (size.samples > Limits.ECHO_SAMPLES) {
      throw new RejectedException(
          Notice.of(
              "too-large",
              field,
              "needs an echo of %.0f samples, those of every snapshot, frequency and pulse counted, but the limit is %d; use fewer of those, or a smaller receiver",
              size.samples,
              Limits.ECHO_SAMPLES));
    }
    // The modes of currents are known only once those have been designed.
    double modes = ExcitationKind.of(scenario) == ExcitationKind.ORTHOGONAL ? size.modes : 0;
    double work = size.operations.applyAsDouble(modes);
    if (work > Limits.CALIBRATION_WORK) {
      throw new RejectedException(
          Notice.of(
              "too-large",
              modes > size.unknowns ? "tx.errors" : field,
              "ties %.0f samples to at least %.0f unknowns, which takes %.2g operations, but the limit is %.2g; use fewer samples or targets, or a coherent band",
              size.samples,
              size.unknowns + modes,
              work,
              Limits.CALIBRATION_WORK));
    }
  }

  private static void warnIfLarge(
      String name, ElementErrors errors, double wavelength, List<Notice> warnings) {
    String reason = "the bounds are of first order in the errors, and may be too low beyond";
    if (errors.phase() > LINEAR_PHASE) {
      warnings.add(
          Notice.of(
              "large-errors",
              name + ".errors.phase",
              "is %.3g°; %s %.0f°",
              errors.phase(),
              reason,
              LINEAR_PHASE));
    }
    if (errors.position() > LINEAR_POSITION * wavelength) {
      warnings.add(
          Notice.of(
              "large-errors",
              name + ".errors.position",
              "is %.3g m; %s λ/20, which is %.3g m",
              errors.position(),
              reason,
              LINEAR_POSITION * wavelength));
    }
  }
}
