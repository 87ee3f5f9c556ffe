package capa.envelope;

import capa.imaging.Channels;
import capa.imaging.Samples;
import capa.imaging.Sight;
import capa.matrix.ComplexMatrix;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What goes straight from each transmitter to its receiver. With each receiver placed relative to
 * its transmitter, that is an emitter at the origin, and it is fitted as any other body is.
 */
final class DirectPath {
  private static final Point ORIGIN = new Point(0, 0, 0);

  private final Setting setting;
  private final List<Body> bare;
  private List<Body> fitted = List.of();
  private double energy;

  private DirectPath(Setting setting) {
    this.setting = setting;
    Channels gaps = setting.samples().channels();
    double nearest = gaps.clearance(ORIGIN);
    // An antenna's near field changes with distance as well as with direction.
    Sight sight = new Sight(gaps, ORIGIN);
    List<double[]> coordinates = new ArrayList<>(sight.directions());
    coordinates.add(Arrays.stream(sight.paths()).map(path -> nearest / path).toArray());
    bare =
        List.of(
            Body.point(setting.samples(), sight, Polynomials.in(coordinates, sight.amplitudes())));
  }

  /** Empty if the channels have no transmitters. */
  static Optional<DirectPath> of(Setting whole) {
    Samples samples = whole.samples();
    Channels channels = samples.channels();
    if (channels.tx().isEmpty()) {
      return Optional.empty();
    }
    // An antenna that hears itself leaks as if over a short way.
    Point shortest = new Point(0, 0, 1 / samples.meanWavenumber());
    List<Point> gaps =
        IntStream.range(0, channels.count())
            .mapToObj(c -> channels.rx().get(c).minus(channels.tx().get(c)))
            .map(gap -> gap.length() < shortest.length() ? shortest : gap)
            .toList();
    Samples direct =
        new Samples(
            new Channels(gaps, List.of(), channels.weights()),
            samples.wavenumbers(),
            false,
            samples.values());
    return Optional.of(new DirectPath(Setting.of(direct, List.of(), whole.threshold())));
  }

  boolean isFitted() {
    return !fitted.isEmpty();
  }

  /** Of its echo, as last fitted. */
  double energy() {
    return energy;
  }

  /** How high noise reaches in {@link #gain}, over its variance. */
  double noisePeak() {
    return setting.noisePeak();
  }

  /** What it would explain of some values, without an envelope. */
  double gain(ComplexMatrix values) {
    return new Settler(setting, values, 1).evaluate(bare).fit.explained;
  }

  /** Fits it anew to what is left and what it held, and returns what is left then. */
  ComplexMatrix refitted(ComplexMatrix left, double level) {
    ComplexMatrix values = setting.plus(left, 1, fitted);
    Settler settler = new Settler(setting, values, level);
    GroupFit fit = settler.grown(settler.evaluate(isFitted() ? fitted : bare)).fit;
    fitted = fit.bodies;
    energy = fit.explained;
    return setting.plus(values, -1, fitted);
  }
}
