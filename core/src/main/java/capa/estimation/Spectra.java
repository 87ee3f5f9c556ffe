package capa.estimation;

import capa.model.ArrayGeometry;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The likelihood along each free axis through each estimate. */
final class Spectra {
  /** Each spectrum reaches this many beams to either side. */
  private static final double BEAMS = 5;

  private Spectra() {}

  static Interval span(Resolution resolution, ArrayGeometry rx, Point point, Axis axis) {
    double reach = BEAMS * Resolution.BEAM / resolution.lengthOf(point, axis.unit());
    Point clearance = rx.clearance(point);
    double halfWay = clearance.length() / 2 / Math.abs(clearance.unit().along(axis));
    double half = Math.min(reach, Math.min(halfWay, point.length() + clearance.length()));
    return new Interval(point.along(axis) - half, point.along(axis) + half);
  }

  /** The spectra of these targets of a fit, numbered in this order. */
  static List<Spectrum> of(Likelihood model, Fit fit, List<Integer> targets, int points) {
    if (points == 0) {
      return List.of();
    }
    Reception residual = fit.residual(model.reception());
    Resolution resolution = Resolution.of(model);
    List<Spectrum> spectra = new ArrayList<>();
    for (int index = 0; index < targets.size(); index++) {
      Point position = fit.positions().get(targets.get(index));
      Map<Axis, Interval> spans = new EnumMap<>(Axis.class);
      List<Point> ends = new ArrayList<>();
      for (Axis axis : model.parameters().freeAxes()) {
        Interval span = span(resolution, residual.rx(), position, axis);
        spans.put(axis, span);
        ends.addAll(List.of(position.with(axis, span.min()), position.with(axis, span.max())));
      }
      Reception echo = fit.alone(residual, targets.get(index));
      double energy = echo.energy();
      Likelihood alone = model.of(Condensed.around(echo, position, ends));
      for (Map.Entry<Axis, Interval> entry : spans.entrySet()) {
        Axis axis = entry.getKey();
        Interval span = entry.getValue();
        spectra.add(
            new Spectrum(
                index,
                axis,
                span,
                Scan.shares(
                    alone,
                    IntStream.range(0, points)
                        .mapToObj(i -> position.with(axis, span.sample(i, points)))
                        .toList(),
                    energy)));
      }
    }
    return spectra;
  }
}
