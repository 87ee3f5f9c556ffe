package capa.model;

import capa.matrix.ComplexMatrix;
import capa.scenario.BasisKind;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.List;

/** What a known excitation delivers at some targets, with its derivatives in their unknowns. */
public final class TargetIllumination {
  /** An echo can be 170 dB above its noise, so this must be right to nearly every digit. */
  public static final double TOLERANCE = 1e-13;

  private final Parameters parameters;
  private final List<Scatterer> targets;
  private final List<Point> positions;
  private final ParameterMap map;
  private final Illumination illumination;

  public TargetIllumination(SignalModel model, Excitation excitation, List<Scatterer> targets) {
    this.targets = targets;
    parameters = model.parameters();
    positions = Scatterer.positions(targets);
    map = model.parameterMap(positions);
    illumination = excitation.within(positions, TOLERANCE, "targets");
  }

  /**
   * The illumination h in a block, with a row for each snapshot and a column for each row of the
   * targets' {@link Parameters}. It includes the phase of each target's delay.
   */
  public ComplexMatrix in(Measurements.Block block) {
    int frequency = block.frequency();
    ComplexMatrix all =
        map.illumination(frequency, illumination.at(frequency, positions, BasisKind.DERIVATIVE));
    ComplexMatrix h = all.block(block.firstSnapshot(), block.samples().rows(), 0, all.columns());
    for (int column = 0; parameters.hasDelay() && column < h.columns(); column++) {
      double delay = targets.get(column / parameters.rows()).delay();
      Complex phase = Complex.polar(1, -parameters.wavenumberOffsets().get(frequency) * delay);
      for (int l = 0; l < h.rows(); l++) {
        h.set(l, column, h.get(l, column).times(phase));
      }
    }
    return h;
  }
}
