package capa.model;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.scenario.BasisKind;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What known currents deliver at moving targets in each pulse, with the derivatives centred on each
 * target's frames at the time 0.
 */
final class PathIllumination {
  private final SignalModel model;
  private final ArrayGeometry tx;
  private final List<Scatterer> targets;
  private final BasisKind kind;
  private final Illumination illumination;

  /**
   * Snapshots that are sent at once see the targets in the same places, so each frequency's
   * integrals are kept for them.
   */
  private final Map<Integer, ComplexMatrix> shared = new ConcurrentHashMap<>();

  PathIllumination(
      SignalModel model, Excitation excitation, List<Scatterer> targets, BasisKind kind) {
    this.model = model;
    this.targets = targets;
    this.kind = kind;
    tx = Objects.requireNonNull(excitation.transmitter());
    double reach = model.data().times().reach();
    illumination =
        excitation.within(
            points(new double[] {-reach, 0, reach}, 0), TargetIllumination.TOLERANCE, "targets");
  }

  private List<Point> points(double[] times, double offset) {
    return targets.stream()
        .flatMap(target -> Arrays.stream(times).mapToObj(time -> target.positionAt(time + offset)))
        .toList();
  }

  /**
   * For each target, a matrix with a row for each pulse of a block and a column for h and for each
   * of its derivatives.
   */
  List<ComplexMatrix> in(Measurements.Block block) {
    SampleTimes times = model.data().times();
    int frequency = block.frequency();
    List<Point> points = points(times.pulses(), times.offset(frequency, block.firstSnapshot()));
    ComplexMatrix all = shared.get(frequency);
    if (all == null) {
      all = illumination.at(frequency, points, kind);
    }
    if (times.snapshots().length == 0 && all.rows() > 1) {
      shared.put(frequency, all);
    }
    int pulses = times.pulseCount();
    int width = kind.functionsPerTarget();
    List<ComplexMatrix> parts = new ArrayList<>();
    for (int n = 0; n < targets.size(); n++) {
      ComplexMatrix row = all.block(block.firstSnapshot(), 1, n * pulses * width, pulses * width);
      ComplexMatrix part = new ComplexMatrix(pulses, width, row.re(), row.im());
      if (kind == BasisKind.DERIVATIVE) {
        recentre(
            part,
            targets.get(n).position(),
            points.subList(n * pulses, (n + 1) * pulses),
            model.data().wavenumbers().get(frequency));
      }
      parts.add(part);
    }
    return parts;
  }

  /**
   * Each pulse's derivatives come centred on the frames of its own point. This exchanges the term
   * that those leave out for that of the middle.
   */
  private void recentre(ComplexMatrix h, Point middle, List<Point> points, double wavenumber) {
    Frame sent = tx.frame(middle);
    List<Point> axes = model.rx().frame(middle).axes();
    for (int pulse = 0; pulse < points.size(); pulse++) {
      Frame then = tx.frame(points.get(pulse));
      Point weakening =
          sent.along().times(1 / sent.range()).minus(then.along().times(1 / then.range()));
      Point turning = sent.along().minus(then.along()).times(wavenumber);
      Complex value = h.get(pulse, 0);
      Point re = weakening.times(value.re()).minus(turning.times(value.im()));
      Point im = weakening.times(value.im()).plus(turning.times(value.re()));
      List<Point> own = model.rx().frame(points.get(pulse)).axes();
      for (int i = 0; i < 3; i++) {
        re = re.plus(own.get(i).times(h.get(pulse, 1 + i).re()));
        im = im.plus(own.get(i).times(h.get(pulse, 1 + i).im()));
      }
      for (int i = 0; i < 3; i++) {
        h.set(pulse, 1 + i, new Complex(re.dot(axes.get(i)), im.dot(axes.get(i))));
      }
    }
  }
}
