package capa.estimation;

import capa.kernel.Combination;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Cells;
import capa.quadrature.Grid;
import capa.quadrature.Rule;
import capa.scenario.BasisKind;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An echo at a grid's nodes.
 *
 * @param samples a row for each snapshot. Each carries the root of its node's weight, so its noise
 *     has the variance σ².
 * @param noise σ²
 */
public record Reception(Grid grid, ComplexMatrix samples, double wavenumber, double noise) {
  /** A user's echo, checked. */
  public static Reception of(Scenario scenario, Echo echo) {
    Scene scene = scenario.scene();
    ComplexMatrix samples = echo.samples();
    if (samples.rows() < 1
        || samples.rows() > Limits.SNAPSHOTS
        || samples.columns() != echo.grid().count()) {
      throw new RejectedException(
          Notice.of(
              "wrong-shape",
              "echo",
              "has %d snapshots of %d samples, but needs 1 to %d snapshots of %d × %d",
              samples.rows(),
              samples.columns(),
              Limits.SNAPSHOTS,
              echo.grid().nx(),
              echo.grid().ny()));
    }
    Grid grid =
        Grid.cells(
            scene,
            scene.rx(),
            Cells.sizeFor(scene, scene.rx(), echo.grid(), samples.rows(), "echo"));
    double largest = 1e100;
    for (int i = 0; i < samples.re().length; i++) {
      if (!(Math.abs(samples.re()[i]) < largest && Math.abs(samples.im()[i]) < largest)) {
        int cell = i % grid.count();
        throw new RejectedException(
            Notice.of(
                "not-finite",
                "echo",
                "must be finite and below %s, but snapshot %d holds (%s, %s) in cell (%d, %d)",
                largest,
                i / grid.count(),
                samples.re()[i],
                samples.im()[i],
                cell / grid.y().size(),
                cell % grid.y().size()));
      }
    }
    return new Reception(
        grid, samples.times(grid.uniformRootWeight()), scene.wavenumber(), scene.noise());
  }

  int snapshots() {
    return samples.rows();
  }

  int sampleCount() {
    return samples.re().length;
  }

  double wavelength() {
    return 2 * Math.PI / wavenumber;
  }

  double longestSide() {
    return Math.max(grid.x().extent(), grid.y().extent());
  }

  List<Source> sources(List<Point> points, BasisKind kind) {
    return Source.all(grid.centre(), points, wavenumber, kind);
  }

  /**
   * The noise that a fit must be judged against: as stated, or what is left unexplained if that is
   * more.
   */
  double effectiveNoise(double unexplainedEnergy) {
    return Math.max(noise, unexplainedEnergy / sampleCount());
  }

  /** This recording plus the echoes of targets, whose amplitudes have a row for each snapshot. */
  public Reception plus(List<Point> positions, ComplexMatrix amplitudes) {
    ComplexMatrix sum =
        new Combination(sources(positions, BasisKind.MATCHED), amplitudes).sample(grid);
    sum.add(samples);
    return new Reception(grid, sum, wavenumber, noise);
  }

  /** The central cells of a uniform grid, in a square of this side where it fits. */
  Reception window(double side) {
    int nx = cells(grid.x(), side);
    int ny = cells(grid.y(), side);
    if (nx * ny == grid.count()) {
      return this;
    }
    int firstX = (grid.x().size() - nx) / 2;
    int firstY = (grid.y().size() - ny) / 2;
    int[] columns = new int[nx * ny];
    Arrays.setAll(columns, i -> (firstX + i / ny) * grid.y().size() + firstY + i % ny);
    return new Reception(
        new Grid(grid.x().slice(firstX, nx), grid.y().slice(firstY, ny)),
        samples.select(IntStream.range(0, snapshots()).toArray(), columns),
        wavenumber,
        noise);
  }

  private static int cells(Rule rule, double side) {
    int fewest = 4;
    return (int) Math.min(rule.size(), Math.max(fewest, Math.round(side / rule.spacing())));
  }
}
