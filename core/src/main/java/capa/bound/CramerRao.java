package capa.bound;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.matrix.Symmetric;
import capa.model.ArrayGeometry;
import capa.model.ParameterMap;
import capa.model.Parameters;
import capa.model.Physics;
import capa.scenario.FrequencySlip;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.List;
import java.util.Optional;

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

  private CramerRao() {}

  /**
   * The bound for targets at these points.
   *
   * @param warnings receives a warning if rounding has cost most of the digits
   * @throws RejectedException if the Fisher matrix is singular
   */
  public static Bound of(
      Scene scene,
      Physics physics,
      List<Point> points,
      List<FrequencyResponse> responses,
      List<Notice> warnings) {
    requireIlluminated(physics, points, responses);
    ParameterMap map = physics.parameterMap(points);
    FisherInformation information = information(scene, physics.parameters(), map, responses);
    Symmetric.Inverse inverse =
        information
            .inverse()
            .orElseThrow(() -> singular(scene, points, responses.get(0).receiveGram()));
    int worst = information.mostInflated(inverse);
    double inflation = information.inflation(inverse, worst);
    if (inflation > ILL_CONDITIONED) {
      warnings.add(
          Notice.of(
              "ill-conditioned",
              "targets[" + worst / physics.parameters().derivatives() + "].position",
              "is so nearly unobservable that its bound has only about %.0f good digits",
              16 - Math.log10(inflation)));
    }
    return new Bound(map.inCartesianAxes(inverse.matrix(), scene.averagedNoise() / 2));
  }

  /** The trace alone, or infinity if there is no bound. */
  static double trace(
      Scene scene, Physics physics, List<Point> points, List<FrequencyResponse> responses) {
    return information(scene, physics.parameters(), physics.parameterMap(points), responses)
        .inverse()
        .map(
            inverse ->
                scene.averagedNoise() / 2 * physics.parameters().coordinateTrace(inverse.matrix()))
        .orElse(Double.POSITIVE_INFINITY);
  }

  private static FisherInformation information(
      Scene scene, Parameters parameters, ParameterMap map, List<FrequencyResponse> responses) {
    int targets = scene.targets().size();
    ComplexMatrix gains = ComplexMatrix.ofRows(1, scene.reflections()).times(scene.channelGain());
    FisherInformation information = new FisherInformation(parameters, targets);
    for (int group = 0; group < parameters.groups(); group++) {
      FrequencyResponse first = responses.get(group);
      if (!parameters.isCoherent() && first.illumination().rows() == 1) {
        // With one snapshot the unknown gain absorbs the transmit derivative. Leaving that
        // derivative out avoids a cancellation.
        ComplexMatrix amplitudes = new ComplexMatrix(1, targets);
        for (int n = 0; n < targets; n++) {
          amplitudes.set(0, n, gains.get(0, n).times(first.illumination().get(0, Frame.ROWS * n)));
        }
        information.add(
            SchurComplement.of(map.receiveGram(first.receiveGram()), parameters), amplitudes);
      } else {
        ComplexMatrix echoGram =
            new ComplexMatrix(parameters.rows() * targets, parameters.rows() * targets);
        for (int f : parameters.frequenciesOf(group)) {
          echoGram.add(
              EchoGram.of(
                  map.receiveGram(responses.get(f).receiveGram()),
                  map.illumination(f, responses.get(f).illumination()),
                  parameters.rows()));
        }
        information.add(SchurComplement.of(echoGram, parameters), gains);
      }
    }
    return information;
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

  private static void requireIlluminated(
      Physics physics, List<Point> points, List<FrequencyResponse> responses) {
    ArrayGeometry tx = physics.transmitter();
    if (tx == null) {
      return;
    }
    double[] energies = FrequencyResponse.illuminationEnergies(responses);
    for (int n = 0; n < points.size(); n++) {
      double range = points.get(n).distanceTo(tx.centre());
      if (!(energies[n] > NULL_DEPTH * physics.power() * tx.area() / (range * range + tx.area()))) {
        throw new RejectedException(
            new Notice(
                "singular",
                "targets[" + n + "].position",
                "has no bound: it lies in a null of the current, so it sends no echo; change the design"));
      }
    }
  }
}
