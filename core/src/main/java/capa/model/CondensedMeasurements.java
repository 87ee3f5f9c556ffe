package capa.model;

import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.matrix.RealMatrix;
import capa.quadrature.Grid;
import capa.quadrature.Interpolation;
import capa.quadrature.Orders;
import capa.quadrature.Rule;
import capa.scenario.BasisKind;
import capa.scenario.GridSize;
import capa.scene.Complex;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Measurements on a coarse grid, whose matched filter near a focus equals that of the whole. There
 * a point's steering vector is the focus's phase times a smooth function, which the coarse grid
 * interpolates. The energy is not kept.
 */
public final class CondensedMeasurements {
  /** The error allowed in the matched filter's output, relative to its peak. */
  private static final double TOLERANCE = 1e-11;

  /** Keeps an axis's interpolation within 16 MB. */
  private static final long MAX_ENTRIES = 1_000_000;

  /** On fewer nodes, choosing the coarse orders costs more than it could save. */
  private static final int MIN_NODES = 2000;

  private final Grid fine;
  private final Grid coarse;
  private final @Nullable Interpolation alongX;
  private final @Nullable Interpolation alongY;

  private CondensedMeasurements(
      Grid fine, @Nullable Interpolation alongX, @Nullable Interpolation alongY) {
    this.fine = fine;
    this.alongX = alongX;
    this.alongY = alongY;
    coarse =
        new Grid(
            alongX == null ? fine.x() : alongX.coarse(),
            alongY == null ? fine.y() : alongY.coarse());
  }

  /** Condenses for the points within an outline, unless there are no nodes to spare. */
  public static Measurements around(Measurements whole, Point focus, List<Point> outline) {
    if (!whole.weights().isEmpty()
        || !(whole.channels().nodes() instanceof Grid grid)
        || grid.count() < MIN_NODES
        || Math.min(grid.x().size(), grid.y().size()) < 2) {
      return whole;
    }
    GridSize needed = integrating(whole, grid, focus, outline);
    CondensedMeasurements condensed =
        new CondensedMeasurements(
            grid,
            coarsened(grid.x(), needed.nx()).orElse(null),
            coarsened(grid.y(), needed.ny()).orElse(null));
    if (condensed.coarse.count() == grid.count()) {
      return whole;
    }
    Channels channels = Channels.of(whole.channels().rx(), condensed.coarse);
    List<ComplexMatrix> samples =
        whole.map(
            whole.frequencyCount(),
            f ->
                condensed.of(
                    whole.samples().get(f),
                    whole.channels().phases(focus, whole.wavenumbers().get(f)),
                    channels.phases(focus, whole.wavenumbers().get(f))));
    return whole.on(channels).with(samples);
  }

  /** The orders that would integrate the focus's product with each point. */
  private static GridSize integrating(
      Measurements whole, Grid grid, Point focus, List<Point> outline) {
    double highest = Collections.max(whole.wavenumbers());
    GridSize most = new GridSize(1, 1);
    for (Point point : outline) {
      List<Point> own =
          whole.channels().sources(List.of(focus, point), highest, BasisKind.PHASE).stream()
              .map(Source::position)
              .toList();
      GridSize size =
          Orders.of(
              grid.x().hull(),
              grid.y().hull(),
              whole.channels().rx().aperture().pattern(),
              own,
              new Interval(highest, highest),
              TOLERANCE);
      most = new GridSize(Math.max(most.nx(), size.nx()), Math.max(most.ny(), size.ny()));
    }
    return most;
  }

  /** Interpolating takes twice the order of integrating. */
  private static Optional<Interpolation> coarsened(Rule rule, int integrating) {
    int order = RealMatrix.paddedWidth(2 * Math.min(integrating, rule.size()));
    return 3 * order < 2 * rule.size() && (long) order * rule.size() <= MAX_ENTRIES
        ? Interpolation.of(rule, order)
        : Optional.empty();
  }

  /** One frequency's samples, with a row for each snapshot. */
  private ComplexMatrix of(
      ComplexMatrix samples, ComplexMatrix finePhase, ComplexMatrix coarsePhase) {
    ComplexMatrix result = new ComplexMatrix(samples.rows(), coarse.count());
    for (int snapshot = 0; snapshot < samples.rows(); snapshot++) {
      ComplexMatrix smooth = withoutPhase(samples, snapshot, finePhase);
      smooth = (alongX == null ? smooth : alongX.matrix().premultipliedBy(smooth)).transpose();
      smooth = alongY == null ? smooth : alongY.matrix().premultipliedBy(smooth);
      for (int node = 0; node < coarse.count(); node++) {
        // The phase carries the root of the node's weight, by which the sum must be divided.
        Complex phase = coarsePhase.get(0, node);
        Complex sum = new Complex(smooth.re()[node], smooth.im()[node]);
        result.set(snapshot, node, sum.times(phase).times(1 / phase.absSquared()));
      }
    }
    return result;
  }

  /** One snapshot's samples times the conjugate of a phase, with a row for each y. */
  private ComplexMatrix withoutPhase(ComplexMatrix samples, int snapshot, ComplexMatrix phase) {
    int nx = fine.x().size();
    ComplexMatrix result = new ComplexMatrix(fine.y().size(), nx);
    for (int i = 0, node = 0; i < nx; i++) {
      for (int at = i; at < fine.count(); at += nx, node++) {
        double re = samples.re()[snapshot * fine.count() + node];
        double im = samples.im()[snapshot * fine.count() + node];
        result.re()[at] = re * phase.re()[node] + im * phase.im()[node];
        result.im()[at] = im * phase.re()[node] - re * phase.im()[node];
      }
    }
    return result;
  }
}
