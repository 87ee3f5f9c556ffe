package capa.estimation.fit;

import capa.calibration.JointSystem;
import capa.calibration.Sensitivity;
import capa.matrix.ComplexMatrix;
import capa.model.Hardware;
import capa.model.ImperfectEchoes;
import capa.model.Measurements;
import capa.model.ParameterMap;
import capa.model.Scatterer;
import capa.model.SignalModel;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Point targets fitted through elements that have errors. With self-calibration it is the maximum
 * of the posterior density of the targets and the errors together, found by Gauss-Newton steps.
 * Without, the targets stay where a plain fit has put them, and only their covariance allows for
 * the errors.
 */
public final class CalibratedFit {
  private static final int MAX_STEPS = 25;

  /** It stops when a step would gain under this share of one sample's noise. */
  private static final double TOLERANCE = 0.01;

  /** An element's response is nearly linear in a change of this many nepers or radians. */
  private static final double LINEAR = 0.5;

  /** An estimated noise has settled once it changes by less than this factor. */
  private static final double SETTLED = 1.1;

  /**
   * Errors can explain a single echo whole, which tells nothing of the noise. It is then taken to
   * be at most this far below what a plain fit leaves.
   */
  private static final double LEAST_NOISE = 1e-8;

  private final ImperfectEchoes echoes;
  private final JointSystem system;
  private final boolean calibrated;

  private CalibratedFit(ImperfectEchoes echoes, boolean calibrated) {
    this.echoes = echoes;
    this.calibrated = calibrated;
    system = JointSystem.of(echoes, precisions(echoes.model(), echoes.targets()));
  }

  /**
   * The fit of some targets where they stand, through the given hardware. If the noise is not
   * stated, the model's is a first guess at it.
   */
  public static CalibratedFit at(SignalModel model, Hardware hardware, List<Scatterer> targets) {
    List<Scatterer> points = targets.stream().map(target -> target.withEnvelope(null)).toList();
    // With gains of 0 the echo depends on nothing else, so one step solves for the gains alone.
    CalibratedFit silent =
        new CalibratedFit(
            new ImperfectEchoes(
                model,
                hardware,
                points,
                new ComplexMatrix(model.gainCount(), points.size()),
                false),
            false);
    return new CalibratedFit(
        new ImperfectEchoes(model, hardware, points, silent.gainsAfter(silent.system.step()), true),
        false);
  }

  private static double[] precisions(SignalModel model, List<Scatterer> targets) {
    int each = model.parameters().derivatives();
    return IntStream.range(0, each * targets.size())
        .mapToDouble(i -> 1 / Priors.variance(model, targets.get(i / each).position(), i % each))
        .toArray();
  }

  private ComplexMatrix gainsAfter(double[] step) {
    ComplexMatrix gains = echoes.gains().times(1);
    for (int i = 0, at = targets().size() * model().parameters().derivatives();
        i < gains.re().length;
        i++) {
      gains.re()[i] += step[at++];
      gains.im()[i] += step[at++];
    }
    return gains;
  }

  /**
   * The fit after self-calibration. The valley along which errors make up for a move is curved, so
   * a step may raise the cost on its way down, and none is refused.
   *
   * @param solver whose confinement the targets keep to
   */
  public CalibratedFit refined(LevenbergMarquardt solver) {
    CalibratedFit fit = this;
    CalibratedFit best = null;
    for (int i = 0; i < MAX_STEPS; i++) {
      double noise =
          i == 0 || model().data().noiseStated()
              ? fit.noise()
              : Math.max(LEAST_NOISE * noise(), fit.noise() * fit.residual().ratio());
      if (best != null
          && fit.system.promisedGain() < TOLERANCE
          && Math.max(noise / fit.noise(), fit.noise() / noise) < SETTLED) {
        break;
      }
      fit = fit.stepped(solver, noise);
      best = best == null || fit.cost() < best.cost() ? fit : best;
      if (!Double.isFinite(fit.cost())) {
        break;
      }
    }
    return Objects.requireNonNull(best);
  }

  private CalibratedFit stepped(LevenbergMarquardt solver, double noise) {
    double[] step = system.step();
    List<Scatterer> moved = new Step(model(), targets(), step).targets(solver::confined);
    return new CalibratedFit(
        new ImperfectEchoes(
            model().of(model().data().withNoise(noise)),
            system.errorsAfter(step, LINEAR),
            moved,
            echoes.gainsAt(moved, gainsAfter(step)),
            true),
        true);
  }

  public SignalModel model() {
    return echoes.model();
  }

  public List<Scatterer> targets() {
    return echoes.targets();
  }

  public Hardware hardware() {
    return echoes.hardware();
  }

  /** Whether the errors have been estimated. */
  public boolean isCalibrated() {
    return calibrated;
  }

  /** The variance of the noise, as stated or estimated. */
  public double noise() {
    return model().data().noise();
  }

  /**
   * The negative logarithm of the posterior density, which can be compared between fits of one
   * echo.
   */
  public double cost() {
    return system.cost() + model().data().sampleCount() * Math.log(noise());
  }

  /** See {@link JointSystem#logInformation}. */
  public double logInformation() {
    return system.logInformation();
  }

  /** What the fit leaves. The errors have used up as many samples as their prior costs. */
  public Residual residual() {
    Residual plain = Residual.of(model(), system.misfit() * noise(), targets());
    double used =
        Math.min(
            hardware().priorCost(),
            (hardware().tx().values().length + hardware().rx().values().length) / 2.0);
    return model().data().noiseStated()
        ? new Residual(system.cost() * noise(), plain.freedom(), noise())
        : new Residual(plain.energy(), Math.max(1, plain.freedom() - used), noise());
  }

  /** The samples that the fit leaves. */
  public Measurements residualSamples() {
    return model().data().plus(-1, echoes.echo());
  }

  /** The samples as perfect elements would have given them. */
  public Measurements corrected() {
    Hardware perfect =
        hardware()
            .with(
                new double[hardware().tx().values().length],
                new double[hardware().rx().values().length]);
    return calibrated
        ? residualSamples()
            .plus(1, new ImperfectEchoes(model(), perfect, targets(), echoes.gains(), false).echo())
        : model().data();
  }

  /**
   * For each target, the covariance of its position and any velocity, and then the part of it that
   * the errors cause.
   */
  public List<List<double[][]>> covariances() {
    Sensitivity sensitivity =
        calibrated ? null : new Sensitivity(echoes, precisions(model(), targets()));
    double widening = calibrated && !residual().isNoise() ? residual().ratio() : 1;
    ParameterMap map = model().parameterMap(Scatterer.positions(targets()));
    List<double[][]> wholes =
        Stream.of(
                sensitivity == null ? system.covariance() : sensitivity.covariance(),
                sensitivity == null ? system.systematic() : sensitivity.systematic())
            .map(matrix -> map.statesInCartesianAxes(matrix, widening))
            .toList();
    return IntStream.range(0, targets().size())
        .mapToObj(n -> wholes.stream().map(whole -> blockOf(whole, n)).toList())
        .toList();
  }

  private double[][] blockOf(double[][] whole, int target) {
    int[] rows =
        IntStream.range(0, whole.length / targets().size())
            .map(i -> 3 * (i / 3 * targets().size() + target) + i % 3)
            .toArray();
    return Arrays.stream(rows)
        .mapToObj(i -> Arrays.stream(rows).mapToDouble(j -> whole[i][j]).toArray())
        .toArray(double[][]::new);
  }
}
