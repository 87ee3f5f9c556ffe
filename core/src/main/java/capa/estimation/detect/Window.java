package capa.estimation.detect;

import capa.matrix.ComplexMatrix;
import capa.model.ArrayGeometry;
import capa.model.Channels;
import capa.model.Measurements;
import capa.model.Parameters;
import capa.model.SignalModel;
import capa.quadrature.Grid;
import capa.quadrature.Rule;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One frequency's samples on an even grid, or on the middle of one, in the grid's own coordinates.
 */
record Window(Grid grid, ComplexMatrix samples, double wavelength, double noise) {

  int snapshots() {
    return samples.rows();
  }

  int sampleCount() {
    return samples.re().length;
  }

  double longestSide() {
    return Math.max(grid.x().extent(), grid.y().extent());
  }

  Channels channels() {
    return Channels.of(ArrayGeometry.covering(grid, wavelength), grid);
  }

  /** The model of these samples alone, in which time is counted in periods. */
  SignalModel model() {
    return new SignalModel(
        Measurements.of(channels(), List.of(1.0), wavelength, List.of(samples), noise),
        Parameters.PLAIN,
        null);
  }

  /** The central cells, in a square of this side where it fits. */
  Window central(double side) {
    int nx = cells(grid.x(), side);
    int ny = cells(grid.y(), side);
    if (nx * ny == grid.count()) {
      return this;
    }
    int firstX = (grid.x().size() - nx) / 2;
    int firstY = (grid.y().size() - ny) / 2;
    int[] columns = new int[nx * ny];
    Arrays.setAll(columns, i -> (firstX + i / ny) * grid.y().size() + firstY + i % ny);
    return new Window(
        new Grid(grid.x().slice(firstX, nx), grid.y().slice(firstY, ny)),
        samples.select(IntStream.range(0, snapshots()).toArray(), columns),
        wavelength,
        noise);
  }

  private static int cells(Rule rule, double side) {
    int fewest = 4;
    return (int) Math.min(rule.size(), Math.max(fewest, Math.round(side / rule.spacing())));
  }
}
