package capa.bound;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.matrix.Symmetric;
import capa.model.ArrayGeometry;
import capa.model.Excitation;
import capa.model.Instants;
import capa.model.ParameterMap;
import capa.model.Parameters;
import capa.model.Physics;
import capa.parallel.Work;
import capa.scenario.FrequencySlip;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Computes the Cramér-Rao bound, the inverse of the Fisher information, from each frequency's
 * {@link FrequencyResponse} (Kay, Fundamentals of Statistical Signal Processing: Estimation Theory,
 * chapters 3 and 15).
 */
public final class CramerRao {
  /**
   * A target that receives less than this share of what a focused beam would deliver lies in a
   * null, and what it receives is rounding error.
   */
  private static final double NULL_DEPTH = 1e-24;

  private static final double ILL_CONDITIONED = 1e10;

  /** The frequencies are taken in batches whose Gram matrices have about this many entries. */
  private static final int BATCH_ENTRIES = 1 << 20;

  private final Scene scene;
  private final Physics physics;
  private final Instants instants;
  private final FisherInformation information;
  private final double[] illuminationEnergies;
  private ComplexMatrix receiveGram = new ComplexMatrix(0, 0);

  /**
   * One frequency's part of the information.
   *
   * @param gram the Gram matrix of the echo's Jacobian for unit gains
   * @param receiveGram the receive Gram matrix G at the middle instant
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Part(
      ComplexMatrix gram, ComplexMatrix gains, double[] energies, ComplexMatrix receiveGram) {}

  /** Gathers the information on targets at these instants. Each response is asked for once. */
  public CramerRao(
      Scene scene, Physics physics, Instants instants, IntFunction<FrequencyResponse> responses) {
    this(scene, physics, instants, responses, true);
  }

  CramerRao(
      Scene scene,
      Physics physics,
      Instants instants,
      IntFunction<FrequencyResponse> responses,
      boolean worthThreads) {
    this.scene = scene;
    this.physics = physics;
    this.instants = instants;
    Parameters parameters = physics.parameters();
    int targets = scene.targets().size();
    int size = parameters.rows() * targets;
    information = new FisherInformation(parameters, targets);
    illuminationEnergies = new double[targets];
    ComplexMatrix gains = ComplexMatrix.ofRows(1, scene.reflections()).times(scene.channelGain());
    ComplexMatrix shared = new ComplexMatrix(size, size);
    int batch = Math.max(1, BATCH_ENTRIES / (size * size));
    for (int from = 0; from < physics.frequencyCount(); from += batch) {
      int first = from;
      List<Part> parts =
          Work.map(
              Math.min(batch, physics.frequencyCount() - first),
              worthThreads,
              i -> part(first + i, responses.apply(first + i), gains));
      receiveGram = first == 0 ? parts.get(0).receiveGram : receiveGram;
      for (Part part : parts) {
        Arrays.setAll(illuminationEnergies, n -> illuminationEnergies[n] + part.energies[n]);
        if (parameters.isCoherent()) {
          shared.add(part.gram);
        } else {
          information.add(SchurComplement.of(part.gram, parameters), part.gains);
        }
      }
    }
    if (parameters.isCoherent()) {
      information.add(SchurComplement.of(shared, parameters), gains);
    }
  }

  private Part part(int frequency, FrequencyResponse response, ComplexMatrix gains) {
    ComplexMatrix middle = response.receiveGrams().get(instants.count() / 2);
    double[] energies = response.illuminationEnergies();
    if (instants.isStill()
        && !physics.parameters().isCoherent()
        && response.illumination().rows() == 1) {
      // With one snapshot the unknown gain absorbs the transmit derivative. Leaving that
      // derivative out avoids a cancellation.
      return new Part(
          instants.map(0).receiveGram(middle),
          Excitation.amplitudes(response.illumination(), gains),
          energies,
          middle);
    }
    return new Part(
        response.echoGram(instants, frequency, physics.parameters().rows()),
        gains,
        energies,
        middle);
  }

  /**
   * The bound.
   *
   * @param warnings receives a warning if rounding has cost most of the digits
   * @throws RejectedException if the Fisher matrix is singular
   */
  public Bound bound(List<Notice> warnings) {
    requireIlluminated();
    Parameters parameters = physics.parameters();
    Symmetric.Inverse inverse =
        information.inverse().orElseThrow(() -> singular(scene, instants.middles(), receiveGram));
    int worst = information.mostInflated(inverse);
    double inflation = information.inflation(inverse, worst);
    if (inflation > ILL_CONDITIONED) {
      warnings.add(
          Notice.of(
              "ill-conditioned",
              "targets["
                  + worst / parameters.derivatives()
                  + (worst % parameters.derivatives() < parameters.firstRate()
                      ? "].position"
                      : "].velocity"),
              "is so nearly unobservable that its bound has only about %.0f good digits",
              16 - Math.log10(inflation)));
    }
    ParameterMap map = instants.map(0);
    double factor = scene.averagedNoise() / 2;
    return new Bound(
        map.inCartesianAxes(inverse.matrix(), factor),
        parameters.hasVelocity() ? map.statesInCartesianAxes(inverse.matrix(), factor) : null);
  }

  /** The trace of the positions' bound alone, or infinity if there is no bound. */
  double trace() {
    return information
        .inverse()
        .map(
            inverse ->
                scene.averagedNoise() / 2 * physics.parameters().coordinateTrace(inverse.matrix()))
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Σ |h|² at each target in one pulse, over all snapshots and frequencies. */
  public double[] illuminationEnergies() {
    return illuminationEnergies.clone();
  }

  /** The receive Gram matrix G at the first frequency, near the middle of the pulses. */
  public ComplexMatrix receiveGram() {
    return receiveGram;
  }

  /**
   * The error for a singular Fisher matrix. It names the most correlated pair of targets if there
   * is one, or else a target at endfire, or else the receiver.
   */
  public static RejectedException singular(
      Scene scene, List<Point> points, ComplexMatrix receiveGram) {
    Optional<Notice> slip = FrequencySlip.of(scene);
    if (slip.isPresent()) {
      return new RejectedException(slip.get());
    }
    int first = -1;
    int second = 0;
    double correlation = 0.5;
    for (int n = 0; n < points.size(); n++) {
      for (int m = 0; m < n; m++) {
        double pair = squaredCorrelation(receiveGram, Frame.ROWS * m, Frame.ROWS * n);
        if (pair > correlation) {
          correlation = pair;
          first = m;
          second = n;
        }
      }
    }
    if (first >= 0) {
      return new RejectedException(
          Notice.of(
              "singular",
              "targets[" + second + "].position",
              "has no bound: it is %.3g m from targets[%d], and the receiver cannot tell their echoes apart; merge or move them",
              points.get(first).distanceTo(points.get(second)),
              first));
    }
    return new RejectedException(
        DegenerateBound.singularAtEndfire(scene, points)
            .orElse(
                new Notice(
                    "singular",
                    "rx",
                    "gives no bound: it has too few nodes or elements, or is too narrow, to tell every unknown coordinate of every target; a line cannot tell directions round itself, so list an axis in known")));
  }

  /**
   * The squared correlation of two rows of a Gram matrix: 1 if they are the same, near 0 if they
   * are well apart.
   */
  public static double squaredCorrelation(ComplexMatrix gram, int a, int b) {
    return gram.get(a, b).absSquared() / gram.get(a, a).re() / gram.get(b, b).re();
  }

  private void requireIlluminated() {
    ArrayGeometry tx = physics.transmitter();
    if (tx == null) {
      return;
    }
    List<Point> points = instants.middles();
    double radiated = physics.power() * Math.pow(tx.directivity().peak(), 2);
    for (int n = 0; n < points.size(); n++) {
      double range = points.get(n).distanceTo(tx.centre());
      if (!(illuminationEnergies[n]
          > NULL_DEPTH * radiated * tx.area() / (range * range + tx.area()))) {
        throw new RejectedException(
            new Notice(
                "singular",
                "targets[" + n + "].position",
                "has no bound: it lies in a null of the current, so it sends no echo; change the design"));
      }
    }
  }
}
