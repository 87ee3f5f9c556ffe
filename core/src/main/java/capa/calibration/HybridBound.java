package capa.calibration;

import capa.bound.Bound;
import capa.bound.ErrorBudget;
import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import capa.matrix.Stacks;
import capa.model.Hardware;
import capa.model.ImperfectEchoes;
import capa.model.ParameterMap;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.scene.Scene;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** The three bounds of a scene whose elements have errors. */
public final class HybridBound {
  private HybridBound() {}

  /**
   * The hybrid bound and the error budget, at the true positions.
   *
   * @param silence the model of an echo on nodes that integrate the receiver
   * @param ideal the bound with perfect elements
   */
  public static Bound of(Scene scene, SignalModel silence, Bound ideal) {
    ImperfectEchoes echoes =
        truth(
            scene, silence, Hardware.nominal(silence, scene.txErrors(), scene.rx().errors()), true);
    ParameterMap map = silence.parameterMap(scene.actualPositions());
    Linearisation problem = new Linearisation(echoes);
    Optional<SeparableProducts> normal = SeparableProducts.of(problem);
    Sensitivity sensitivity = new Sensitivity(problem, normal, new double[0]);
    Map<String, Double> shares = new LinkedHashMap<>();
    sensitivity
        .shares()
        .forEach((name, share) -> shares.put(name, silence.parameters().coordinateTrace(share)));
    DMatrixRMaj added = sensitivity.systematic();
    DMatrixRMaj hybrid = JointSystem.of(problem, normal, new double[0]).covariance();
    double[][] states = ideal.stateMatrix();
    Bound uncorrected =
        new Bound(
            sum(map.inCartesianAxes(added, 1), ideal.matrix()),
            states == null ? null : sum(map.statesInCartesianAxes(added, 1), states));
    return new Bound(
        map.inCartesianAxes(hybrid, 1),
        states == null ? null : map.statesInCartesianAxes(hybrid, 1),
        new ErrorBudget(ideal, uncorrected, Collections.unmodifiableMap(shares)));
  }

  /** The echoes of a scene's true targets through some hardware. */
  public static ImperfectEchoes truth(
      Scene scene, SignalModel model, Hardware hardware, boolean withErrors) {
    ComplexMatrix gains = ComplexMatrix.ofRows(1, scene.reflections()).times(scene.channelGain());
    return new ImperfectEchoes(
        model,
        hardware,
        scene.targets().stream()
            .map(
                target ->
                    Scatterer.at(target.actualPosition()).withMotion(target.actualVelocity(), 0))
            .toList(),
        Stacks.of(Collections.nCopies(model.gainCount(), gains)),
        withErrors);
  }

  private static double[][] sum(double[][] changed, double[][] other) {
    for (int row = 0; row < changed.length; row++) {
      RealVectors.addScaled(changed[row], 1, other[row]);
    }
    return changed;
  }
}
