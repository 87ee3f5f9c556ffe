package capa.estimation;

import capa.imaging.Channels;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.model.ArrayGeometry;
import capa.model.Cells;
import capa.model.Physics;
import capa.quadrature.Grid;
import capa.quadrature.NodeList;
import capa.quadrature.Nodes;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks what users bring, and turns it into a {@link Reception}. */
public final class Receptions {

  /** Larger samples would overflow when squared and summed. */
  private static final double LARGEST = 1e100;

  /** A target 35 dB below each sample's noise still stands out of this many samples. */
  private static final int MAX_SEARCHED_SAMPLES = 300_000;

  /** Fewer, of a large aperture, would raise its side lobes above −30 dB. */
  private static final int MIN_SEARCHED_CHANNELS = 2048;

  private Receptions() {}

  /** Dead cells are left out, with a warning among the {@code notices}. */
  public static Reception of(
      Scene scene, Physics physics, Echo echo, int mostSnapshots, List<Notice> notices) {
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
    ArrayGeometry rx = physics.rx();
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
    DeadCells dead = DeadCells.of(samples, "echo");
    notices.addAll(dead.warnings("echo", rx.isRectangle() ? "cell" : "element"));
    ComplexMatrix kept = dead.kept(IntStream.range(0, samples.rows()).toArray());
    ComplexMatrix weighted = rx.isRectangle() ? kept.times(nodes.uniformRootWeight()) : kept;
    boolean whole = dead.live().length == nodes.count();
    Reception reception =
        new Reception(
            rx,
            null,
            whole
                ? nodes
                : NodeList.of(
                    Arrays.stream(dead.live()).mapToObj(nodes::position).toList(),
                    nodes.uniformRootWeight()),
            physics.wavenumbers(),
            Stacks.split(weighted, count),
            scene.statedNoise() == null ? 0 : scene.averagedNoise(),
            !whole && nodes instanceof Grid grid ? new Reception.Gaps(grid, dead.live()) : null);
    return scene.statedNoise() == null ? reception.withUnknownNoise() : reception;
  }

  /** The recording's sizes, positions and frequencies must be sound. */
  static Reception of(Recording recording, @Nullable Double noise, List<Notice> notices) {
    ComplexMatrix echo = recording.echo();
    requireFinite(
        echo,
        "recording.echo",
        i -> "channel " + i / echo.columns() + " holds %s at frequency " + i % echo.columns());
    Reception reception =
        DeadCells.mayBeIn(echo)
            ? withoutDead(recording, noise == null ? 0 : noise, notices)
            : onChannels(
                recording.rx(),
                recording.tx(),
                Physics.wavenumbers(recording.frequencies(), recording.speed()),
                Stacks.columnsAsRows(echo),
                noise == null ? 0 : noise);
    return noise == null ? reception.withUnknownNoise() : reception;
  }

  private static Reception withoutDead(Recording recording, double noise, List<Notice> notices) {
    DeadCells dead = DeadCells.of(recording.echo().transpose(), "recording.echo");
    notices.addAll(dead.warnings("recording.echo", "channel"));
    int[] heard = dead.heardRows();
    List<Double> frequencies = Arrays.stream(heard).mapToObj(recording.frequencies()::get).toList();
    return onChannels(
        picked(recording.rx(), dead.live()),
        picked(recording.tx(), dead.live()),
        Physics.wavenumbers(frequencies, recording.speed()),
        Stacks.split(dead.kept(heard), heard.length),
        noise);
  }

  /** A recording with few enough channels to search quickly, spread over the whole aperture. */
  static Reception thinned(Reception whole) {
    int count = whole.nodes().count();
    int most = Math.max(MIN_SEARCHED_CHANNELS, MAX_SEARCHED_SAMPLES / whole.frequencyCount());
    if (count <= most) {
      return whole;
    }
    int[] kept = Channels.thinned(IntStream.range(0, count).toArray(), most);
    ArrayGeometry paired = whole.paired();
    return onChannels(
        Arrays.stream(kept).mapToObj(whole.nodes()::position).toList(),
        paired == null
            ? List.of()
            : Arrays.stream(kept).mapToObj(paired.elements()::position).toList(),
        whole.wavenumbers(),
        whole.samples().stream().map(row -> row.select(new int[] {0}, kept)).toList(),
        whole.noise());
  }

  private static Reception onChannels(
      List<Point> rx,
      List<Point> tx,
      List<Double> wavenumbers,
      List<ComplexMatrix> samples,
      double noise) {
    double wavelength = 2 * Math.PI / Collections.max(wavenumbers);
    ArrayGeometry receivers = ArrayGeometry.at(rx, wavelength);
    return new Reception(
        receivers,
        tx.isEmpty() ? null : tx.equals(rx) ? receivers : ArrayGeometry.at(tx, wavelength),
        receivers.elements(),
        wavenumbers,
        samples,
        noise);
  }

  private static List<Point> picked(List<Point> points, int[] indices) {
    return points.isEmpty() ? points : Arrays.stream(indices).mapToObj(points::get).toList();
  }

  /** NaN passes, as the mark of a dead cell. */
  private static void requireFinite(
      ComplexMatrix samples, String field, IntFunction<String> place) {
    for (int i = 0; i < samples.re().length; i++) {
      if (Math.abs(samples.re()[i]) >= LARGEST || Math.abs(samples.im()[i]) >= LARGEST) {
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
