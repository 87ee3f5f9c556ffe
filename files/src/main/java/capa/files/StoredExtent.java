package capa.files;

import capa.scenario.Notice;
import capa.scene.Aperture;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Shape;
import java.util.List;
import java.util.Locale;

/** Holds the positions that a file stores against those of the scenario's array. */
record StoredExtent(Aperture aperture, List<Notice> warnings) {
  /** An offset of this many cells is rounding, even in coordinates that show none. */
  private static final double ROUNDING = 0.02;

  /** The ends of an axis may each be off by its jitter, and a little more. */
  private static final double JITTERS = 2.5;

  /** A way to read stored numbers as metres in the array's own coordinates. */
  private record Reading(StoredAxis stored, double scale, double origin) {
    Interval cells() {
      return new Interval(
          metres(stored.first() - stored.step() / 2), metres(stored.last() + stored.step() / 2));
    }

    Interval samples() {
      return new Interval(metres(stored.first()), metres(stored.last()));
    }

    double metres(double value) {
      return value * scale - origin;
    }

    double slack() {
      double cells = Math.min(StoredAxis.SLACK, Math.max(ROUNDING, JITTERS * stored.jitter()));
      return cells * stored.step() * scale;
    }

    boolean same(Interval first, Interval second) {
      return Math.abs(first.min() - second.min()) <= slack()
          && Math.abs(first.max() - second.max()) <= slack();
    }

    /** Whether the samples are the centres of cells that cover a side. */
    boolean covers(Interval side) {
      double half = side.length() / stored.count() / 2;
      return same(samples(), new Interval(side.min() + half, side.max() - half));
    }

    boolean liesIn(Interval side) {
      return samples().min() >= side.min() - slack() && samples().max() <= side.max() + slack();
    }
  }

  /**
   * The side of the array that the samples' cells cover. It differs from the scenario's where they
   * lie elsewhere on a rectangle, as those of a scan from edge to edge do.
   */
  Interval of(StoredAxis stored, Axis axis) {
    Interval side = aperture.shape().extent(axis);
    boolean rectangle = aperture.shape() instanceof Shape.Rectangle;
    List<Reading> readings = readings(stored, axis, stored.label().scale(Label.LENGTHS));
    if (stored.areIndices() || readings.stream().anyMatch(r -> agrees(r, side))) {
      return side;
    }
    for (String unit : stored.label().unit().isEmpty() ? List.of("mm", "cm") : List.<String>of()) {
      for (Reading reading : readings(stored, axis, Label.LENGTHS.getOrDefault(unit, 1.0))) {
        if (agrees(reading, side) || reading.same(reading.samples(), side)) {
          warnings.add(
              Notice.of(
                  "assumed-unit",
                  "echo",
                  "%s names no unit; it was read in %s, which fits rx",
                  FileFault.quoted(stored.label().text()),
                  unit));
          return agrees(reading, side) ? side : adopted(reading, side);
        }
      }
    }
    for (Reading reading : readings) {
      if (rectangle && reading.liesIn(side)) {
        return adopted(reading, side);
      }
    }
    Interval samples = readings.get(0).samples();
    throw FileFault.of(
        "grid-mismatch",
        String.format(
            Locale.ROOT,
            "the file's %s runs from %.6g to %.6g m, but the scenario's rx runs from %.6g to %.6g m; correct one of them",
            FileFault.quoted(stored.label().text()),
            samples.min(),
            samples.max(),
            side.min(),
            side.max()));
  }

  private boolean agrees(Reading reading, Interval side) {
    return aperture.shape() instanceof Shape.Rectangle
        ? reading.covers(side)
        : reading.same(reading.samples(), side);
  }

  /** An array that is moved but not turned may have its positions stored in the scene's. */
  private List<Reading> readings(StoredAxis stored, Axis axis, double scale) {
    Point unit = new Point(0, 0, 0).with(axis, 1);
    Reading own = new Reading(stored, scale, 0);
    return aperture.pose().turnToScene(unit).equals(unit)
        ? List.of(own, new Reading(stored, scale, aperture.pose().origin().along(axis)))
        : List.of(own);
  }

  private Interval adopted(Reading reading, Interval side) {
    if (!reading.same(reading.samples(), side)) {
      warnings.add(
          Notice.of(
              "grid-mismatch",
              "echo",
              "%s runs from %.6g to %.6g m, so its cells do not cover rx, from %.6g to %.6g m; the file's positions were used",
              FileFault.quoted(reading.stored().label().text()),
              reading.samples().min(),
              reading.samples().max(),
              side.min(),
              side.max()));
    }
    return reading.cells();
  }
}
