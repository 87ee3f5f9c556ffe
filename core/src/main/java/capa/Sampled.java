package capa;

import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.model.ArrayGeometry;
import capa.quadrature.Grid;
import capa.quadrature.Nodes;
import capa.scenario.GridSize;
import capa.scenario.Notice;
import capa.scene.Scene;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A current or an echo: at the centres of a uniform grid of cells that covers a rectangle, or at
 * each element.
 *
 * @param grid the cells; for other shapes than a rectangle, elements × 1
 * @param samples a row for each snapshot, of each pulse if there are any, of each frequency in
 *     turn; cell (i, j) is column i · ny + j, with x and y ascending
 * @param shape of the samples as an array: the frequencies of a band, the pulses of a timed echo,
 *     the snapshots, and then nx and ny or the elements
 */
public record Sampled(
    GridSize grid, ComplexMatrix samples, List<Notice> warnings, List<Integer> shape) {

  /** Samples on a rectangle at one frequency. */
  public Sampled(GridSize grid, ComplexMatrix samples, List<Notice> warnings) {
    this(grid, samples, warnings, List.of(samples.rows(), grid.nx(), grid.ny()));
  }

  /** This echo with an axis of pulses before that of the snapshots, if the scene has a timing. */
  Sampled withPulses(Scene scene) {
    if (scene.timing() == null) {
      return this;
    }
    List<Integer> axes = new ArrayList<>(shape);
    int axis = scene.band() == null ? 0 : 1;
    axes.set(axis, shape.get(axis) / (int) scene.samples());
    axes.add(axis, (int) scene.samples());
    return new Sampled(grid, samples, warnings, List.copyOf(axes));
  }

  Sampled withMore(List<Notice> more) {
    return new Sampled(
        grid, samples, Stream.concat(warnings.stream(), more.stream()).toList(), shape);
  }

  /**
   * From each frequency's values, which carry the root of their nodes' weight. Elements keep that,
   * so that their squares sum to the power.
   */
  static Sampled of(
      Scene scene,
      ArrayGeometry antenna,
      Nodes cells,
      List<ComplexMatrix> weighted,
      GridSize needed,
      String what) {
    boolean surface = antenna.isRectangle();
    GridSize size =
        surface && cells instanceof Grid grid ? grid.size() : antenna.halfWavelengthGrid();
    List<Notice> warnings =
        size.nx() >= needed.nx() && size.ny() >= needed.ny()
            ? List.of()
            : List.of(
                Notice.of(
                    "coarse-grid",
                    "grid",
                    "%d × %d cells are too coarse for the %s, whose phase then turns by more than π between cells; it needs %d × %d",
                    size.nx(),
                    size.ny(),
                    what,
                    needed.nx(),
                    needed.ny()));
    List<Integer> shape =
        new ArrayList<>(scene.band() == null ? List.of() : List.of(weighted.size()));
    shape.add(weighted.get(0).rows());
    shape.addAll(surface ? List.of(size.nx(), size.ny()) : List.of(cells.count()));
    ComplexMatrix samples = Stacks.of(weighted);
    return new Sampled(
        size,
        surface ? samples.times(1 / cells.uniformRootWeight()) : samples,
        warnings,
        List.copyOf(shape));
  }
}
