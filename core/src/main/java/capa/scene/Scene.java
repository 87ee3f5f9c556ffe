package capa.scene;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The physical set-up, in SI units.
 *
 * @param frequency the carrier, in Hz
 * @param transmitter absent on a one-way link, whose targets emit
 * @param power the budget for the integral of |J|² over all snapshots and frequencies (P)
 * @param statedNoise the receiver's noise density (σ²); absent if it is to be estimated from an
 *     echo
 * @param array how rectangles are populated
 * @param band absent if only the carrier is sent
 * @param known the axes on which the targets' coordinates are known; absent for the default of
 *     {@link #knownAxes}
 * @param samples how many times the look is repeated, each at the whole power; with a timing, the
 *     number of pulses
 * @param speed of the wave, in m/s
 * @param users who are served by the same currents
 * @param timing absent if the targets are taken to keep still
 */
public record Scene(
    double frequency,
    @Nullable Aperture transmitter,
    Aperture rx,
    double power,
    @Nullable Double statedNoise,
    ArrayKind array,
    List<Target> targets,
    Units units,
    @Nullable Band band,
    @Nullable List<Axis> known,
    long samples,
    double speed,
    List<User> users,
    @Nullable Timing timing) {

  /** The speed of light, in m/s. */
  public static final double LIGHT_SPEED = 299_792_458.0;

  private static final double IMPEDANCE = 376.73;

  public Scene {
    targets = List.copyOf(targets);
    users = List.copyOf(users);
    known = known == null ? null : known.stream().distinct().sorted().toList();
  }

  /** A scene whose targets keep still. */
  public Scene(
      double frequency,
      @Nullable Aperture transmitter,
      Aperture rx,
      double power,
      @Nullable Double statedNoise,
      ArrayKind array,
      List<Target> targets,
      Units units,
      @Nullable Band band,
      @Nullable List<Axis> known,
      long samples,
      double speed,
      List<User> users) {
    this(
        frequency,
        transmitter,
        rx,
        power,
        statedNoise,
        array,
        targets,
        units,
        band,
        known,
        samples,
        speed,
        users,
        null);
  }

  /** A round trip at one frequency, in the paper's units. */
  public Scene(
      double frequency,
      Aperture tx,
      Aperture rx,
      double power,
      double noise,
      ArrayKind array,
      List<Target> targets) {
    this(
        frequency,
        tx,
        rx,
        power,
        noise,
        array,
        targets,
        Units.PAPER,
        null,
        null,
        1,
        LIGHT_SPEED,
        List.of());
  }

  /** A one-way link at one frequency. The noise is in W, at one element. */
  public static Scene oneWay(double frequency, Aperture rx, double noise, List<Target> targets) {
    return new Scene(frequency, rx, rx, 1, noise, ArrayKind.CONTINUOUS, targets)
        .withUnits(Units.RADAR)
        .edited(draft -> draft.transmitter = null);
  }

  /** The transmitter of a scene that is not {@linkplain #isOneWay one-way}. */
  public Aperture tx() {
    if (transmitter == null) {
      throw new IllegalStateException("a one-way link has no transmitter");
    }
    return transmitter;
  }

  public boolean isOneWay() {
    return transmitter == null;
  }

  /** The noise of a scene that states it. */
  public double noise() {
    if (statedNoise == null) {
      throw new IllegalStateException("the scene states no noise");
    }
    return statedNoise;
  }

  /** The noise of one sample of an echo. Repeated looks are averaged, but timed pulses are not. */
  public double averagedNoise() {
    return timing == null ? noise() / samples : noise();
  }

  /** The order of a pulse's snapshots: in turn by default, but at once if there are users. */
  public SnapshotOrder snapshotOrder() {
    SnapshotOrder given = timing == null ? SnapshotOrder.AT_ONCE : timing.order();
    return given != null ? given : users.isEmpty() ? SnapshotOrder.IN_TURN : SnapshotOrder.AT_ONCE;
  }

  /** The wavelength of the carrier, in metres. */
  public double wavelength() {
    return speed / frequency;
  }

  /** The wavenumber of the carrier, in rad/m. */
  public double wavenumber() {
    return 2 * Math.PI * frequency / speed;
  }

  /** The frequencies of the band, or the carrier alone if there is no band. */
  public List<Double> frequencies() {
    return band == null ? List.of(frequency) : band.frequencies();
  }

  /**
   * The factor that turns a reflection into an echo's gain. In the paper's units it is c0, with its
   * 1/√N. Otherwise it is the constant of the radar equation, or of Friis's equation on a one-way
   * link.
   */
  public double channelGain() {
    if (units == Units.RADAR) {
      return 1 / Math.sqrt(4 * Math.PI) / (isOneWay() ? 1 : wavelength());
    }
    double factor = IMPEDANCE * wavenumber() / (4 * Math.PI);
    return factor * factor / Math.sqrt(Math.max(1, targets.size()));
  }

  /**
   * The axes on which the targets' coordinates are known. By default they are those on which every
   * node and target has the same coordinate; with no targets, a point that the receiver faces
   * stands for them.
   */
  public List<Axis> knownAxes() {
    return known != null ? known : SharedAxes.of(this);
  }

  public List<Point> positions() {
    return targets.stream().map(Target::position).toList();
  }

  public List<Point> actualPositions() {
    return targets.stream().map(Target::actualPosition).toList();
  }

  public List<Complex> reflections() {
    return targets.stream().map(Target::reflection).toList();
  }

  /** The errors of the transmitter, of which a one-way link has none. */
  public ElementErrors txErrors() {
    return transmitter == null ? ElementErrors.NONE : transmitter.errors();
  }

  /** Whether either array has errors. */
  public boolean hasErrors() {
    return !txErrors().isNone() || !rx.errors().isNone();
  }

  public boolean hasSpread() {
    return targets.stream().anyMatch(Target::hasSpread);
  }

  public Scene withTargets(List<Target> value) {
    return edited(draft -> draft.targets = value);
  }

  /** This scene with another carrier. A band and the spacing of elements stay as they are. */
  public Scene withFrequency(double value) {
    return edited(draft -> draft.frequency = value);
  }

  public Scene withPower(double value) {
    return edited(draft -> draft.power = value);
  }

  public Scene withNoise(double value) {
    return edited(draft -> draft.statedNoise = value);
  }

  /**
   * This scene with the noise set this many dB below the first target's echo. That echo is the one
   * between two single elements at the arrays' centres, at the whole power.
   */
  public Scene withSnr(double decibels) {
    Target first = targets.get(0);
    double echo = first.reflection().absSquared() * channelGain() * channelGain() * leg(rx, first);
    return withNoise(
        echo * (isOneWay() ? 1 : power * leg(tx(), first)) / StrictMath.pow(10, decibels / 10));
  }

  private double leg(Aperture end, Target target) {
    double ratio = wavelength() / target.position().distanceTo(end.centre());
    return ratio * ratio / (4 * Math.PI);
  }

  public Scene withArray(ArrayKind value) {
    return edited(draft -> draft.array = value);
  }

  public Scene withApertures(@Nullable Aperture transmit, Aperture receive) {
    return edited(draft -> draft.transmitter = transmit).edited(draft -> draft.rx = receive);
  }

  public Scene withUnits(Units value) {
    return edited(draft -> draft.units = value);
  }

  public Scene withBand(@Nullable Band value) {
    return edited(draft -> draft.band = value);
  }

  public Scene withKnown(@Nullable List<Axis> value) {
    return edited(draft -> draft.known = value);
  }

  public Scene withSamples(long value) {
    return edited(draft -> draft.samples = value);
  }

  public Scene withSpeed(double value) {
    return edited(draft -> draft.speed = value);
  }

  public Scene withUsers(List<User> value) {
    return edited(draft -> draft.users = value);
  }

  public Scene withTiming(@Nullable Timing value) {
    return edited(draft -> draft.timing = value);
  }

  private Scene edited(Consumer<SceneDraft> edit) {
    SceneDraft draft = new SceneDraft(this);
    edit.accept(draft);
    return draft.scene();
  }
}
