package capa.model;

import capa.matrix.ComplexMatrix;
import capa.scenario.BasisKind;
import capa.scene.Axis;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Shape;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The model of some measurements: a sum of the echoes of {@link Scatterer}s, in white noise.
 *
 * @param excitation ties a target's snapshots, and in a coherent band its frequencies, to one gain.
 *     Where it is not known, each snapshot of each frequency has a gain of its own.
 * @param transmitter that of unknown currents. It matters only to samples that have times, for the
 *     Doppler shift on the way out, and is otherwise dropped
 */
public record SignalModel(
    Measurements data,
    Parameters parameters,
    @Nullable Excitation excitation,
    @Nullable ArrayGeometry transmitter) {

  public SignalModel {
    parameters = excitation == null ? parameters.incoherent() : parameters;
    if (data.times().isInstant()) {
      parameters = parameters.atRest();
      transmitter = null;
    }
  }

  public SignalModel(Measurements data, Parameters parameters, @Nullable Excitation excitation) {
    this(data, parameters, excitation, null);
  }

  /** The same model of other samples at the same frequencies. */
  public SignalModel of(Measurements other) {
    return new SignalModel(other, parameters, excitation, transmitter);
  }

  /** The same model with a gain at each frequency. */
  public SignalModel incoherent() {
    return new SignalModel(data, parameters.incoherent(), excitation, transmitter);
  }

  /** The same model without its excitation, so that each snapshot has gains of its own. */
  public SignalModel withUnknownExcitation() {
    return new SignalModel(data, parameters, null, tx());
  }

  /** Whether the samples have times, so that targets can move. */
  public boolean isTimed() {
    return !data.times().isInstant();
  }

  /**
   * The model of the echo at one instant, as it would be if this target had kept still. Targets
   * that move otherwise are blurred.
   */
  public SignalModel compensatedFor(Scatterer target) {
    return isTimed() ? of(MotionCompensation.ofTarget(this, target)) : this;
  }

  /**
   * The model with the smoothest likelihood. It has a gain at each frequency, and leaves the
   * transmitter out unless the receiver cannot tell positions on its own.
   */
  public SignalModel noncoherent() {
    Shape shape = rx().aperture().shape();
    long extents = Stream.of(Axis.values()).filter(axis -> shape.extent(axis).length() > 0).count();
    boolean receiverSuffices =
        extents + 1 >= parameters.coordinates()
            && data.channels().count() > parameters.coordinates();
    boolean needsTransmitter =
        excitation != null
            && (excitation.isOrthogonal() || (data.snapshots() > 1 && !receiverSuffices));
    return needsTransmitter ? incoherent() : withUnknownExcitation();
  }

  public ArrayGeometry rx() {
    return data.channels().rx();
  }

  /**
   * Where the paths begin; absent if the targets emit, or if nothing is known of the transmitter.
   */
  public @Nullable ArrayGeometry tx() {
    ArrayGeometry own = data.channels().tx();
    return own != null ? own : excitation == null ? transmitter : excitation.transmitter();
  }

  /**
   * Whether a target may stand at a point: at neither end behind a rectangle or in a null of every
   * element.
   */
  public boolean isVisible(Point point) {
    ArrayGeometry tx = tx();
    return rx().isVisible(point)
        && Coverage.lights(rx(), point)
        && (tx == null || (tx.isVisible(point) && Coverage.lights(tx, point)));
  }

  /** Whether the echo depends on what a transmitter's currents deliver at the target. */
  public boolean hasCurrents() {
    return excitation != null && excitation.transmitter() != null;
  }

  /** The rms phase, in radians, by which the wavefront from a point differs from a plane one. */
  public double curvature(Point point) {
    Point far = point.plus(directions(point).get(0).times(data.channels().maxRange()));
    return Resolution.of(this).withoutDelay().between(point, far);
  }

  /** The number of complex gains that each target has. */
  public int gainCount() {
    return parameters.groups() * (excitation == null ? data.snapshots() : 1);
  }

  /** The blocks of samples, grouped so that those in a group share their gains. */
  public List<List<Measurements.Block>> gainGroups() {
    List<Measurements.Block> blocks = data.blocks();
    if (excitation == null) {
      return blocks.stream().map(List::of).toList();
    }
    return parameters.isCoherent()
        ? List.of(blocks)
        : List.copyOf(
            blocks.stream()
                .collect(
                    Collectors.groupingBy(
                        Measurements.Block::frequency, LinkedHashMap::new, Collectors.toList()))
                .values());
  }

  public ParameterMap parameterMap(List<Point> positions) {
    return new ParameterMap(parameters, rx(), tx(), positions);
  }

  /** The unit vectors along which the unknown coordinates of a target at a point are taken. */
  public List<Point> directions(Point point) {
    return parameters.directions(rx().frame(point));
  }

  /**
   * A target after a step of a fit. The derivatives hold its echo at the arrays' centres still, and
   * with an unknown delay its timing too, so its amplitudes and its delay make up for the move.
   */
  public Scatterer moved(Scatterer target, Point to, double delayStep) {
    PropagationPath path = new PropagationPath(this, target.position());
    double growth = path.channelGrowth(to);
    double loss = path.channelLoss(to);
    boolean shared = isTimed() && parameters.isCoherent();
    ComplexMatrix amplitudes = target.amplitudes().times(1);
    for (int f = 0; f < amplitudes.rows(); f++) {
      Complex factor =
          Complex.polar(
              loss,
              (data.wavenumbers().get(f) - (shared ? parameters.wavenumberOffsets().get(f) : 0))
                  * growth);
      for (int l = 0; l < amplitudes.columns(); l++) {
        amplitudes.set(f, l, amplitudes.get(f, l).times(factor));
      }
    }
    double delay = parameters.hasDelay() ? target.delay() + delayStep - path.growth(to) : 0;
    return new Scatterer(
        to,
        target.velocity(),
        delay,
        target.carrierOffset(),
        target.envelope(),
        amplitudes,
        target.energy());
  }

  /**
   * The rate in m/s at which a target's path seems to grow, which is what its Doppler shift shows.
   */
  public double pathRate(Scatterer target) {
    return new PropagationPath(this, target.position()).gradient().dot(target.velocity())
        + target.carrierOffset();
  }

  /** A target with the least change of its motion that gives it this {@link #pathRate}. */
  public Scatterer withPathRate(Scatterer target, double rate) {
    double change = rate - pathRate(target);
    if (parameters.hasCarrierOffset()) {
      return target.withMotion(target.velocity(), target.carrierOffset() + change);
    }
    Point gradient = parameters.free(new PropagationPath(this, target.position()).gradient());
    double steepness =
        Math.max(gradient.dot(gradient), PropagationPath.MIN_GROWTH * PropagationPath.MIN_GROWTH);
    return target.withMotion(target.velocity().plus(gradient.times(change / steepness)), 0);
  }

  /** The measurements plus a multiple of some targets' echoes. */
  public Measurements plus(double factor, List<Scatterer> targets) {
    if (targets.isEmpty()) {
      return data;
    }
    SteeringVectors vectors = new SteeringVectors(this, targets, BasisKind.MATCHED);
    List<Measurements.Block> blocks = data.blocks();
    List<ComplexMatrix> sums =
        data.map(
            blocks.size(),
            b -> vectors.added(blocks.get(b), vectors.amplitudes(blocks.get(b)).times(factor)));
    return SampleBlocks.joined(data, sums);
  }
}
