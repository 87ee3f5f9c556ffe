package capa.scene;

import java.util.List;

/**
 * The physical set-up, in SI units.
 *
 * @param frequency the carrier, in Hz
 * @param power the budget for the integral of |J|² over all snapshots (P), in A²
 * @param noise the receiver's noise density (σ²)
 */
public record Scene(
    double frequency,
    Aperture tx,
    Aperture rx,
    double power,
    double noise,
    ArrayKind array,
    List<Target> targets) {
  private static final double LIGHT_SPEED = 299_792_458.0;
  private static final double IMPEDANCE = 376.73;

  public Scene {
    targets = List.copyOf(targets);
  }

  public double wavelength() {
    return LIGHT_SPEED / frequency;
  }

  public double wavenumber() {
    return 2 * Math.PI * frequency / LIGHT_SPEED;
  }

  /** The constant of the round trip (c0). */
  public double channelGain() {
    double factor = IMPEDANCE * wavenumber() / (4 * Math.PI);
    return factor * factor / Math.sqrt(Math.max(1, targets.size()));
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

  public boolean hasSpread() {
    return targets.stream().anyMatch(Target::hasSpread);
  }

  public Scene withTargets(List<Target> value) {
    return new Scene(frequency, tx, rx, power, noise, array, value);
  }

  public Scene withFrequency(double value) {
    return new Scene(value, tx, rx, power, noise, array, targets);
  }

  public Scene withPower(double value) {
    return new Scene(frequency, tx, rx, value, noise, array, targets);
  }

  public Scene withNoise(double value) {
    return new Scene(frequency, tx, rx, power, value, array, targets);
  }

  public Scene withArray(ArrayKind value) {
    return new Scene(frequency, tx, rx, power, noise, value, targets);
  }

  public Scene withApertures(Aperture transmit, Aperture receive) {
    return new Scene(frequency, transmit, receive, power, noise, array, targets);
  }
}
