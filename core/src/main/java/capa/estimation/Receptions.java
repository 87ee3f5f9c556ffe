package capa.estimation;

import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.physics.Antenna;
import capa.physics.Cells;
import capa.physics.Physics;
import capa.quadrature.Nodes;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Scene;
import java.util.Collections;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Checks what users bring, and turns it into a {@link Reception}. */
public final class Receptions {

  /** Larger samples would overflow when squared and summed. */
  private static final double LARGEST = 1e100;

  /**
   * With no noise stated, nothing below this share of the mean sample's energy is believed: 200 dB.
   */
  private static final double LEAST_NOISE = 1e-20;

  private Receptions() {}

  public static Reception of(Scene scene, Physics physics, Echo echo, int mostSnapshots) {
    ComplexMatrix samples = echo.samples();
    int count = physics.frequencyCount();
    if (samples.rows() < 1
        || samples.rows() % count != 0
        || samples.rows() / count > mostSnapshots
        || samples.columns() != echo.grid().count()) {
      throw new RejectedException(
          Notice.of(
              "wrong-shape",
              "echo",
              "has %d snapshots of %d samples, but needs 1 to %d snapshots of %d × %d%s",
              samples.rows(),
              samples.columns(),
              mostSnapshots,
              echo.grid().nx(),
              echo.grid().ny(),
              count == 1 ? "" : " at each of " + count + " frequencies"));
    }
    Antenna rx = physics.rx();
    Nodes nodes = rx.cells(Cells.sizeFor(rx, echo.grid(), samples.rows(), "echo"));
    requireFinite(
        samples,
        "echo",
        i -> {
          int cell = i % nodes.count();
          return "snapshot "
              + i / nodes.count()
              + " holds %s "
              + (rx.isRectangle()
                  ? "in cell (" + cell / echo.grid().ny() + ", " + cell % echo.grid().ny() + ")"
                  : "at element " + cell);
        });
    ComplexMatrix weighted = rx.isRectangle() ? samples.times(nodes.uniformRootWeight()) : samples;
    return new Reception(
        rx,
        null,
        nodes,
        physics.wavenumbers(),
        Stacks.split(weighted, count),
        scene.statedNoise() == null ? leastNoise(weighted) : scene.averagedNoise());
  }

  /** The recording's sizes, positions and frequencies must be sound. */
  public static Reception of(Recording recording, @Nullable Double noise) {
    ComplexMatrix echo = recording.echo();
    requireFinite(
        echo,
        "recording.echo",
        i -> "channel " + i / echo.columns() + " holds %s at frequency " + i % echo.columns());
    double wavelength = recording.speed() / Collections.max(recording.frequencies());
    Antenna rx = Antenna.at(recording.rx(), wavelength);
    return new Reception(
        rx,
        recording.tx().isEmpty() ? null : Antenna.at(recording.tx(), wavelength),
        rx.elements(),
        Physics.wavenumbers(recording.frequencies(), recording.speed()),
        Stacks.split(echo.transpose(), echo.columns()),
        noise == null ? leastNoise(echo) : noise);
  }

  private static double leastNoise(ComplexMatrix samples) {
    return Math.max(1e-300, LEAST_NOISE * samples.normSquared() / samples.re().length);
  }

  private static void requireFinite(
      ComplexMatrix samples, String field, IntFunction<String> place) {
    for (int i = 0; i < samples.re().length; i++) {
      if (!(Math.abs(samples.re()[i]) < LARGEST && Math.abs(samples.im()[i]) < LARGEST)) {
        throw new RejectedException(
            Notice.of(
                "not-finite",
                field,
                "must be finite and below %s, but " + place.apply(i),
                LARGEST,
                "(" + samples.re()[i] + ", " + samples.im()[i] + ")"));
      }
    }
  }
}
