package capa.estimation;

import capa.kernel.Rows;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Grid;
import capa.quadrature.Rule;
import capa.scenario.BasisKind;
import capa.scene.Point;
import java.util.List;

/**
 * Sharpens a rough bearing. One curvature for both axes blurs an oblique target; dividing by the
 * exact response at the rough bearing leaves a slowly varying field, which a few blocks of cells
 * and small FFTs can search closely.
 */
record Zoom(Bearing bearing, double gain) {
  private static final int BLOCKS = 32;
  private static final int RANGE_STEPS = 5;
  private static final int MAX_ROUNDS = 4;

  static Zoom from(Window window, Bearing rough) {
    double side = window.longestSide();
    // A step in nearness that turns the phase at the window's edge by π/2.
    double step = 2 * window.wavelength() / (side * side);
    Zoom zoom = new Zoom(rough, 0);
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Bearing at = zoom.bearing;
      AngleSearch search =
          new AngleSearch(AngleSearch.Plain.of(demodulated(window, at.position(window))), 2);
      for (int i = -RANGE_STEPS; i <= RANGE_STEPS; i++) {
        double nearness = Math.max(step / 4, at.nearness() + i * step);
        if (at.nearness() + i * step > -step) {
          double change = nearness - at.nearness();
          AngleSearch.Peak peak =
              search.strongest(change * (1 - at.u() * at.u()), change * (1 - at.v() * at.v()));
          zoom =
              peak.gain() > zoom.gain
                  ? new Zoom(
                      new Bearing(at.u() + peak.u(), at.v() + peak.v(), nearness), peak.gain())
                  : zoom;
        }
      }
      double turn = Math.hypot(zoom.bearing.u() - at.u(), zoom.bearing.v() - at.v());
      if (turn < 2 * window.wavelength() / side
          && Math.abs(zoom.bearing.nearness() - at.nearness()) < 2.5 * step) {
        break;
      }
    }
    return zoom;
  }

  private static Window demodulated(Window window, Point point) {
    Grid grid = window.grid();
    ComplexMatrix reference =
        Rows.of(List.of(Source.of(grid.centre(), point, window.wavenumber(), BasisKind.PHASE)))
            .sample(grid);
    int widthX = (grid.x().size() + BLOCKS - 1) / BLOCKS;
    int widthY = (grid.y().size() + BLOCKS - 1) / BLOCKS;
    Grid blocks = new Grid(blocks(grid.x(), widthX), blocks(grid.y(), widthY));
    ComplexMatrix sums = new ComplexMatrix(window.snapshots(), blocks.count());
    ComplexMatrix samples = window.samples();
    for (int l = 0; l < window.snapshots(); l++) {
      for (int i = 0; i < blocks.x().size() * widthX; i++) {
        int node = i * grid.y().size();
        int first = l * blocks.count() + i / widthX * blocks.y().size();
        for (int block = first; block < first + blocks.y().size(); block++) {
          double re = 0;
          double im = 0;
          for (int end = node + widthY; node < end; node++) {
            int sample = l * grid.count() + node;
            re +=
                reference.re()[node] * samples.re()[sample]
                    + reference.im()[node] * samples.im()[sample];
            im +=
                reference.re()[node] * samples.im()[sample]
                    - reference.im()[node] * samples.re()[sample];
          }
          sums.re()[block] += re;
          sums.im()[block] += im;
        }
      }
    }
    return new Window(
        blocks,
        sums.times(1 / (grid.uniformRootWeight() * Math.sqrt(widthX * widthY))),
        window.wavenumber(),
        window.noise());
  }

  private static Rule blocks(Rule cells, int width) {
    double spacing = width * cells.spacing();
    return Rule.uniform(cells.centre(), cells.size() / width, spacing, spacing);
  }
}
