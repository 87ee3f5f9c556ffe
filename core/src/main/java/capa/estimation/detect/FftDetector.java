package capa.estimation.detect;

import capa.estimation.findings.Diagnosis;
import capa.estimation.findings.Finding;
import capa.imaging.Box;
import capa.imaging.Peak;
import capa.model.ArrayGeometry;
import capa.model.Measurements;
import capa.model.SignalModel;
import capa.quadrature.Grid;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs the {@link CurvatureSearch} on an even grid in any pose, one frequency at a time. */
record FftDetector(SignalModel model, BlindRegion region) implements Detector {
  /** This many frequencies are tried before a band is taken to hold nothing more. */
  private static final int MAX_FREQUENCIES = 4;

  @Override
  public List<Point> peaks(Measurements echo, double minPower) {
    int count = echo.frequencyCount();
    int tried = Math.min(count, MAX_FREQUENCIES);
    for (int i = 0; i < tried; i++) {
      int frequency = (count / 2 + i * count / tried) % count;
      Window whole =
          new Window(
              grid(), echo.samples().get(frequency), echo.wavelength(frequency), echo.noise());
      Optional<Peak> found =
          new CurvatureSearch(whole, region.nearestRange(), this::isInDirectionOfRegion)
              .strongest(minPower / count);
      if (found.isPresent()) {
        Point peak = model.rx().aperture().pose().toScene(found.get().position());
        return region.planes().stream()
            .map(plane -> model.parameters().withKnownFrom(peak, plane))
            .toList();
      }
    }
    return List.of();
  }

  /**
   * The two direction cosines and the curvature, in the paraxial approximation, which errs high.
   */
  @Override
  public double[] extents() {
    double k = 2 * Math.PI / model.data().wavelength();
    double width = grid().x().extent();
    double height = grid().y().extent();
    return new double[] {
      2 * k * width / Math.sqrt(12),
      2 * k * height / Math.sqrt(12),
      k * Math.hypot(width * width, height * height) / Math.sqrt(720) / region.nearestRange()
    };
  }

  /** Grating lobes, if two directions in the region give the same phase steps from cell to cell. */
  @Override
  public List<Finding> findings() {
    Measurements data = model.data();
    double wavelength = data.wavelength(data.frequencyCount() / 2);
    double alongX = grid().x().spacing() / wavelength;
    double alongY = grid().y().spacing() / wavelength;
    // Half a wavelength of the carrier is a little more at the middle of an even count of
    // frequencies.
    double slack = data.frequencyCount() == 1 ? 1 + 1e-6 : 1.02;
    return cosines(Axis.X).length() * alongX > slack || cosines(Axis.Y).length() * alongY > slack
        ? List.of(Diagnosis.COARSE_GRID.of(alongX, alongY))
        : List.of();
  }

  private Grid grid() {
    return (Grid) model.data().channels().nodes();
  }

  private boolean isInDirectionOfRegion(Point own) {
    Point direction = own.minus(grid().centre()).unit();
    return Stream.of(Axis.X, Axis.Y)
        .allMatch(axis -> cosines(axis).clamp(direction.along(axis)) == direction.along(axis));
  }

  /** The region's direction cosines along one of the grid's own axes. */
  private Interval cosines(Axis axis) {
    Box box = region.box();
    if (box == null) {
      return new Interval(-1, 1);
    }
    ArrayGeometry rx = model.rx();
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    for (double x : extremes(box, Axis.X)) {
      for (double y : extremes(box, Axis.Y)) {
        for (double z : extremes(box, Axis.Z)) {
          Point offset = rx.aperture().pose().toOwn(new Point(x, y, z)).minus(grid().centre());
          all.accept(offset.with(Axis.Z, Math.max(offset.z(), 1e-9)).unit().along(axis));
        }
      }
    }
    return new Interval(all.getMin(), all.getMax());
  }

  private double[] extremes(Box box, Axis axis) {
    Interval span = box.span(axis);
    return new double[] {span.min(), span.clamp(model.rx().centre().along(axis)), span.max()};
  }
}
