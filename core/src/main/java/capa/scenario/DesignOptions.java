package capa.scenario;

import capa.scene.Complex;
import capa.scene.Plane;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How to design the current. Absent values take defaults that depend on the scene.
 *
 * @param weights for the fixed method: snapshot after snapshot, one for each basis function
 * @param starts how many starting points to try
 * @param maxIterations the limit for each start; with 0, the warm start is only moved to its
 *     targets
 * @param beamPattern where to evaluate the designed current's beam pattern
 * @param steering how the frequencies of a band are served
 * @param phaseBits how many bits set each phase, which implies a constant amplitude
 * @param current a current to judge; the other options then give the design that it is compared
 *     with
 * @param horizon with a timing, the design minimises the bound on the positions predicted this many
 *     seconds after the middle of the pulses
 */
public record DesignOptions(
    Method method,
    Direction direction,
    Finish finish,
    @Nullable Integer snapshots,
    @Nullable BasisKind basis,
    List<Complex> weights,
    @Nullable Integer starts,
    int maxIterations,
    @Nullable WarmStart warmStart,
    @Nullable Plane beamPattern,
    Steering steering,
    Amplitude amplitude,
    @Nullable Integer phaseBits,
    @Nullable GivenCurrent current,
    double horizon) {

  public static final DesignOptions DEFAULT =
      new DesignOptions(
          Method.SMGD,
          Direction.FLETCHER_REEVES,
          Finish.QUASI_NEWTON,
          null,
          null,
          List.of(),
          null,
          2000,
          null,
          null);

  /** Where the current comes from. */
  public enum Method {
    /** Manifold gradient descent in the basis. */
    SMGD,
    /** Semidefinite relaxation, then Gaussian randomisation. */
    SDR,
    /** A random phase in each half-wavelength cell. */
    RANDOM,
    /** The given weights, scaled to the power. */
    FIXED,
    /** Each element sends its own signal, with an equal share of the power. */
    ORTHOGONAL,
    /** What a one-way link's design reports, since its targets emit. It cannot be asked for. */
    NONE,
    /** What the design of a {@link GivenCurrent} reports. It cannot be asked for. */
    GIVEN
  }

  /** What the hardware can do with a current's amplitude. */
  public enum Amplitude {
    /** The amplitude may take any value, within the power. */
    FREE,
    /**
     * The amplitude is the same at every point and in every snapshot, and only the phase is set.
     */
    CONSTANT
  }

  /** How the frequencies of a band are served. */
  public enum Steering {
    /** Each frequency has its own current. */
    PER_FREQUENCY,
    /** All get the current that is designed for the carrier alone, so the beam squints. */
    CARRIER
  }

  /** SMGD's search direction. */
  public enum Direction {
    FLETCHER_REEVES,
    POLAK_RIBIERE,
    PLAIN
  }

  /** What takes over once SMGD slows down. */
  public enum Finish {
    /** Limited-memory BFGS. */
    QUASI_NEWTON,
    /** Nothing takes over, which leaves the paper's algorithm alone. */
    NONE
  }

  public DesignOptions {
    weights = List.copyOf(weights);
  }

  /** Options with no horizon. */
  public DesignOptions(
      Method method,
      Direction direction,
      Finish finish,
      @Nullable Integer snapshots,
      @Nullable BasisKind basis,
      List<Complex> weights,
      @Nullable Integer starts,
      int maxIterations,
      @Nullable WarmStart warmStart,
      @Nullable Plane beamPattern,
      Steering steering,
      Amplitude amplitude,
      @Nullable Integer phaseBits,
      @Nullable GivenCurrent current) {
    this(
        method,
        direction,
        finish,
        snapshots,
        basis,
        weights,
        starts,
        maxIterations,
        warmStart,
        beamPattern,
        steering,
        amplitude,
        phaseBits,
        current,
        0);
  }

  /** Options for a free current, with each frequency steered on its own. */
  public DesignOptions(
      Method method,
      Direction direction,
      Finish finish,
      @Nullable Integer snapshots,
      @Nullable BasisKind basis,
      List<Complex> weights,
      @Nullable Integer starts,
      int maxIterations,
      @Nullable WarmStart warmStart,
      @Nullable Plane beamPattern) {
    this(
        method,
        direction,
        finish,
        snapshots,
        basis,
        weights,
        starts,
        maxIterations,
        warmStart,
        beamPattern,
        Steering.PER_FREQUENCY,
        Amplitude.FREE,
        null,
        null);
  }

  /** Whether the warm start is only to be moved to its targets, and not optimised. */
  public boolean isOnlyMoved() {
    return warmStart != null && maxIterations == 0;
  }

  /** Whether only the phase may be set. */
  public boolean isPhaseOnly() {
    return amplitude == Amplitude.CONSTANT || phaseBits != null;
  }

  public DesignOptions withAmplitude(Amplitude value) {
    return edited(draft -> draft.amplitude = value);
  }

  public DesignOptions withPhaseBits(@Nullable Integer value) {
    return edited(draft -> draft.phaseBits = value);
  }

  public DesignOptions withCurrent(@Nullable GivenCurrent value) {
    return edited(draft -> draft.current = value);
  }

  public DesignOptions withHorizon(double value) {
    return edited(draft -> draft.horizon = value);
  }

  public DesignOptions withSteering(Steering value) {
    return edited(draft -> draft.steering = value);
  }

  public DesignOptions withMethod(Method value) {
    return edited(draft -> draft.method = value);
  }

  public DesignOptions withDescent(Direction value, Finish then) {
    return edited(draft -> draft.direction = value).edited(draft -> draft.finish = then);
  }

  public DesignOptions withBeamPattern(@Nullable Plane value) {
    return edited(draft -> draft.beamPattern = value);
  }

  public DesignOptions withSnapshots(int value) {
    return edited(draft -> draft.snapshots = value);
  }

  public DesignOptions withBasis(BasisKind value) {
    return edited(draft -> draft.basis = value);
  }

  /** The fixed method with these weights. */
  public DesignOptions withFixedWeights(List<Complex> value) {
    return withMethod(Method.FIXED).edited(draft -> draft.weights = value);
  }

  public DesignOptions withMaxIterations(int value) {
    return edited(draft -> draft.maxIterations = value);
  }

  public DesignOptions withWarmStart(@Nullable WarmStart value) {
    return edited(draft -> draft.warmStart = value);
  }

  private DesignOptions edited(Consumer<Draft> edit) {
    Draft draft = new Draft();
    edit.accept(draft);
    return new DesignOptions(
        draft.method,
        draft.direction,
        draft.finish,
        draft.snapshots,
        draft.basis,
        draft.weights,
        starts,
        draft.maxIterations,
        draft.warmStart,
        draft.beamPattern,
        draft.steering,
        draft.amplitude,
        draft.phaseBits,
        draft.current,
        draft.horizon);
  }

  private final class Draft {
    private Method method = method();
    private Direction direction = direction();
    private Finish finish = finish();
    private @Nullable Integer snapshots = snapshots();
    private @Nullable BasisKind basis = basis();
    private List<Complex> weights = weights();
    private Steering steering = steering();
    private Amplitude amplitude = amplitude();
    private @Nullable Integer phaseBits = phaseBits();
    private @Nullable GivenCurrent current = current();
    private double horizon = horizon();
    private int maxIterations = maxIterations();
    private @Nullable WarmStart warmStart = warmStart();
    private @Nullable Plane beamPattern = beamPattern();
  }
}
