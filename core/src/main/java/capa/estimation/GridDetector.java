package capa.estimation;

import capa.model.ArrayGeometry;
import capa.quadrature.Grid;
import capa.scenario.Region;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Pose;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The {@link FftDetector} on an even grid in any pose, one frequency at a time. */
record GridDetector(Models models, SearchRegion region) implements Detector {

  /** Frequencies tried before a band is taken to hold nothing more. */
  private static final int MAX_FREQUENCIES = 4;

  @Override
  public List<Point> peaks(Reception residual, boolean insist, double least) {
    Pose pose = residual.rx().aperture().pose();
    int count = residual.frequencyCount();
    int tried = Math.min(count, MAX_FREQUENCIES);
    for (int i = 0; i < tried; i++) {
      int frequency = (count / 2 + i * count / tried) % count;
      Window whole =
          new Window(
              grid(),
              residual.onGrid(frequency),
              residual.wavenumbers().get(frequency),
              residual.noise());
      Optional<FftDetector.Candidate> found =
          new FftDetector(whole, region.nearestRange(), this::isInDirectionOf)
              .strongest(insist, least / count);
      if (found.isPresent()) {
        Point peak = pose.toScene(found.get().position());
        return region.planes().stream()
            .map(plane -> models.parameters().withKnownFrom(peak, plane))
            .toList();
      }
    }
    return List.of();
  }

  @Override
  public boolean isExact() {
    return !models.ripples() && models.parameters().known().isEmpty();
  }

  /**
   * A smooth complex Gaussian field has about V (t/π)^(n/2) e^(−t) maxima above t, where V is its
   * n-dimensional volume in the measure of {@link Resolution} (Adler and Taylor, Random Fields and
   * Geometry). Each dimension is given one more cell for its edges, and the paraxial measure is an
   * upper limit, so the count errs high.
   */
  @Override
  public double cells(double level) {
    double k = Collections.max(models.reception().wavenumbers());
    double width = grid().x().extent();
    double height = grid().y().extent();
    double[] extents = {
      2 * k * width / Math.sqrt(12),
      2 * k * height / Math.sqrt(12),
      k * Math.hypot(width * width, height * height) / Math.sqrt(720) / region.nearestRange()
    };
    double cells = 1;
    for (double extent : extents) {
      cells *= 1 + extent * Math.sqrt(level / Math.PI);
    }
    return cells;
  }

  /** Warns if two directions in the region give the same phase steps from cell to cell. */
  @Override
  public void warn(EstimateWarnings warnings, List<Point> found) {
    double wavelength =
        2 * Math.PI / models.reception().wavenumbers().get(models.reception().frequencyCount() / 2);
    double alongX = grid().x().spacing() / wavelength;
    double alongY = grid().y().spacing() / wavelength;
    // Half a wavelength of the carrier is a little more at the middle of an even count of
    // frequencies.
    double slack = models.reception().frequencyCount() == 1 ? 1 + 1e-6 : 1.02;
    if (cosines(Axis.X).length() * alongX > slack || cosines(Axis.Y).length() * alongY > slack) {
      warnings.add(
          "grating-lobes",
          "echo",
          "has cells of %.2f × %.2f wavelengths, so different directions look alike and an estimate may be a grating lobe; use cells of half a wavelength, or narrow estimation.region",
          alongX,
          alongY);
    }
  }

  private Grid grid() {
    return models.reception().grid().orElseThrow();
  }

  private boolean isInDirectionOf(Point own) {
    Point direction = own.minus(grid().centre()).unit();
    return Stream.of(Axis.X, Axis.Y)
        .allMatch(axis -> cosines(axis).clamp(direction.along(axis)) == direction.along(axis));
  }

  /** The region's direction cosines along one of the grid's own axes. */
  private Interval cosines(Axis axis) {
    Region box = region.box();
    if (box == null) {
      return new Interval(-1, 1);
    }
    ArrayGeometry rx = models.reception().rx();
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    for (double x : extremes(box.x(), rx.centre().x())) {
      for (double y : extremes(box.y(), rx.centre().y())) {
        for (double z : extremes(box.z(), rx.centre().z())) {
          Point offset = rx.aperture().pose().toOwn(new Point(x, y, z)).minus(grid().centre());
          all.accept(offset.with(Axis.Z, Math.max(offset.z(), 1e-9)).unit().along(axis));
        }
      }
    }
    return new Interval(all.getMin(), all.getMax());
  }

  private static double[] extremes(Interval span, double centre) {
    return new double[] {span.min(), span.clamp(centre), span.max()};
  }
}
