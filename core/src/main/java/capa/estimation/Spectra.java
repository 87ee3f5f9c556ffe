package capa.estimation;

import capa.scene.Aperture;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The likelihood along each axis through each estimate. */
final class Spectra {
  /** Each spectrum reaches this many beams to either side. */
  private static final double BEAMS = 5;

  private Spectra() {}

  static Interval span(Resolution resolution, Point point, Axis axis) {
    double reach = BEAMS * Resolution.BEAM / resolution.lengthOf(new Point(0, 0, 0).with(axis, 1));
    double half = Math.min(reach, axis == Axis.Z ? point.z() / 2 : point.length() + point.z());
    return new Interval(point.along(axis) - half, point.along(axis) + half);
  }

  /** The spectra of these targets of a fit, numbered in this order. */
  static List<Spectrum> of(
      Reception recording, Aperture aperture, Fit fit, List<Integer> targets, int points) {
    if (points == 0) {
      return List.of();
    }
    Reception residual = fit.residual(recording);
    List<Spectrum> spectra = new ArrayList<>();
    for (int index = 0; index < targets.size(); index++) {
      Point position = fit.positions().get(targets.get(index));
      Reception alone =
          residual.plus(
              List.of(position),
              fit.amplitudes().block(0, recording.snapshots(), targets.get(index), 1));
      Resolution resolution = Resolution.at(aperture, recording.wavenumber(), position);
      for (Axis axis : Axis.values()) {
        Interval span = span(resolution, position, axis);
        spectra.add(
            new Spectrum(
                index,
                axis,
                span,
                Scan.shares(
                    alone,
                    IntStream.range(0, points)
                        .mapToObj(i -> position.with(axis, span.sample(i, points)))
                        .toList())));
      }
    }
    return spectra;
  }
}
