package capa.estimation.detect;

import capa.matrix.ComplexMatrix;
import capa.quadrature.Grid;
import capa.quadrature.Rule;
import capa.scene.Point;

/**
 * Sharpens a rough bearing by a zoom FFT. One curvature for both axes blurs an oblique target;
 * dividing by the exact response at the rough bearing leaves a slowly varying field, which a few
 * blocks of cells and small FFTs can search closely.
 */
record ZoomFft(Bearing bearing, double power) {
  private static final int BLOCKS = 32;
  private static final int RANGE_STEPS = 5;
  private static final int MAX_ROUNDS = 4;

  static ZoomFft from(Window window, Bearing rough) {
    double side = window.longestSide();
    // A step in inverseRange that turns the phase at the window's edge by π/2.
    double step = 2 * window.wavelength() / (side * side);
    ZoomFft zoom = new ZoomFft(rough, 0);
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Bearing at = zoom.bearing;
      DechirpFft search =
          new DechirpFft(DechirpFft.Input.of(demodulated(window, at.position(window))), 2);
      for (int i = -RANGE_STEPS; i <= RANGE_STEPS; i++) {
        double inverseRange = Math.max(step / 4, at.inverseRange() + i * step);
        if (at.inverseRange() + i * step > -step) {
          double change = inverseRange - at.inverseRange();
          DechirpFft.Maximum peak =
              search.strongest(change * (1 - at.u() * at.u()), change * (1 - at.v() * at.v()));
          zoom =
              peak.power() > zoom.power
                  ? new ZoomFft(
                      new Bearing(at.u() + peak.u(), at.v() + peak.v(), inverseRange), peak.power())
                  : zoom;
        }
      }
      double turn = Math.hypot(zoom.bearing.u() - at.u(), zoom.bearing.v() - at.v());
      if (turn < 2 * window.wavelength() / side
          && Math.abs(zoom.bearing.inverseRange() - at.inverseRange()) < 2.5 * step) {
        break;
      }
    }
    return zoom;
  }

  private static Window demodulated(Window window, Point point) {
    Grid grid = window.grid();
    ComplexMatrix reference = window.channels().phases(point);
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
        window.wavelength(),
        window.noise());
  }

  private static Rule blocks(Rule cells, int width) {
    double spacing = width * cells.spacing();
    return Rule.uniform(cells.centre(), cells.size() / width, spacing, spacing);
  }
}
