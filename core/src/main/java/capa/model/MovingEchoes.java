package capa.model;

import capa.kernel.Directivity;
import capa.kernel.Frame;
import capa.kernel.MovingSource;
import capa.kernel.Phasors;
import capa.kernel.Source;
import capa.kernel.Tile;
import capa.matrix.ComplexMatrix;
import capa.quadrature.NodeList;
import capa.quadrature.RepeatedNodes;
import capa.scenario.BasisKind;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Pose;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The echoes of moving targets at unit gain, with or without their derivatives in all {@link
 * Parameters}. Each sample sees a target where it then is. The illumination changes from pulse to
 * pulse, so it cannot be factored out as it is for still targets, and these rows hold both legs.
 */
final class MovingEchoes {
  private final SignalModel model;
  private final List<Scatterer> targets;
  private final List<Source> sources;
  private final BasisKind kind;
  private final List<EchoDerivatives> derivatives;

  /** Present for currents that are known and come from the whole transmitter at once. */
  private final @Nullable PathIllumination currents;

  /** The sources are the targets at the time 0, as the channels see them. */
  MovingEchoes(SignalModel model, List<Scatterer> targets, List<Source> sources) {
    this.model = model;
    this.targets = targets;
    this.sources = sources;
    kind = sources.get(0).kind();
    derivatives =
        targets.stream()
            .map(
                target ->
                    new EchoDerivatives(
                        model.parameters(), model.rx(), model.tx(), target.position()))
            .toList();
    Excitation excitation = model.excitation();
    currents =
        excitation != null && model.hasCurrents() && !excitation.isOrthogonal()
            ? new PathIllumination(model, excitation, targets, kind)
            : null;
  }

  /**
   * Writes the targets' rows into the first rows of any tile of a block, and returns the next free
   * row.
   */
  ToIntFunction<Tile> filler(Measurements.Block block, int scratch) {
    SampleTimes times = model.data().times();
    double[] withinPulse =
        times.withinPulse(
            block.frequency(), block.firstSnapshot(), model.data().channels().count());
    List<ComplexMatrix> illuminations = currents == null ? List.of() : currents.in(block);
    List<MovingSource> moving = new ArrayList<>();
    for (int n = 0; n < targets.size(); n++) {
      moving.add(
          new MovingSource(
              source(n, block),
              model.rx().aperture().pose().turnToOwn(targets.get(n).velocity()),
              currents != null ? illuminations.get(n) : carrier(targets.get(n), block, withinPulse),
              chainRule(n, block.frequency()),
              1 + model.parameters().firstRate()));
    }
    return tile -> {
      MovingSource.setTimes(tile, times.pulses(), withinPulse);
      int row = 0;
      for (MovingSource one : moving) {
        row = one.fill(tile, row, scratch, block.nodes().count());
      }
      return row;
    };
  }

  /**
   * A target's source, with a second leg wherever one antenna sends. Unknown currents are taken to
   * come from their array's centre, alike in all directions.
   */
  private Source source(int target, Measurements.Block block) {
    Source source = sources.get(target);
    Source.Leg leg = source.otherLeg();
    ArrayGeometry tx = model.tx();
    if (leg != null) {
      leg =
          new Source.Leg(
              new RepeatedNodes(leg.nodes(), model.data().times().pulseCount()),
              leg.frame(),
              leg.directivity());
    } else if (tx != null && currents == null) {
      Pose rx = model.rx().aperture().pose();
      Point antenna =
          model.hasCurrents()
              ? tx.aperture().pose().toScene(tx.elements().position(block.firstSnapshot()))
              : tx.centre();
      leg =
          new Source.Leg(
              new RepeatedNodes(NodeList.of(List.of(rx.toOwn(antenna)), 1), block.nodes().count()),
              Frame.of(
                  rx.toOwn(tx.frame(targets.get(target).position()).origin()), source.position()),
              model.hasCurrents()
                  ? tx.directivity().turned(tx.aperture().pose(), rx)
                  : Directivity.NONE);
    }
    return source.at(model.data().wavenumbers().get(block.frequency())).with(leg);
  }

  /**
   * The phase of an emitter's carrier offset, for each pulse or, where the channels take turns, for
   * each sample.
   */
  private @Nullable ComplexMatrix carrier(
      Scatterer target, Measurements.Block block, double[] withinPulse) {
    if (target.carrierOffset() == 0) {
      return null;
    }
    double[] pulses = model.data().times().pulses();
    int each = model.data().times().channels().length == 0 ? 1 : withinPulse.length;
    double[] paths = new double[pulses.length * each];
    Arrays.setAll(paths, i -> target.carrierOffset() * (pulses[i / each] + withinPulse[i % each]));
    ComplexMatrix phases = new ComplexMatrix(paths.length, kind.functionsPerTarget());
    phases.setBlock(
        0,
        0,
        Phasors.ofPaths(paths, model.data().wavenumbers().get(block.frequency())).transpose());
    return phases;
  }

  /** The chain rule, times the factors that are the same in every sample of a frequency. */
  private ComplexMatrix chainRule(int target, int frequency) {
    ComplexMatrix rule =
        kind == BasisKind.DERIVATIVE
            ? derivatives.get(target).at(frequency, model.data().wavenumbers().get(frequency))
            : ComplexMatrix.identity(1);
    Complex factor =
        Complex.polar(
            amplitude(),
            -model.parameters().wavenumberOffsets().get(frequency) * targets.get(target).delay());
    return ComplexMatrix.ofRows(rule.rows(), rule.entries().stream().map(factor::times).toList());
  }

  private double amplitude() {
    Excitation excitation = model.excitation();
    ArrayGeometry tx = model.tx();
    return excitation == null
        ? 1
        : excitation.amplitude()
            * (tx != null && excitation.isOrthogonal() ? tx.elements().uniformRootWeight() : 1);
  }
}
