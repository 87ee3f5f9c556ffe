package capa.files;

import capa.scenario.Notice;
import capa.scene.Aperture;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Shape;
import java.util.List;
import java.util.Locale;

/** Compares the positions that a file stores with those of the scenario's array. */
record StoredExtent(Aperture aperture, List<Notice> warnings) {
  /** An offset of this many cells is always put down to rounding. */
  private static final double ROUNDING = 0.02;

  /** Each end of an axis may be off by this many times its jitter. */
  private static final double JITTERS = 2.5;

  /** A way to read stored numbers as metres in the array's own coordinates. */
  private record Interpretation(StoredAxis stored, double scale, double origin) {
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

    double tolerance() {
      double cells = Math.min(StoredAxis.MAX_JITTER, Math.max(ROUNDING, JITTERS * stored.jitter()));
      return cells * stored.step() * scale;
    }

    boolean same(Interval first, Interval second) {
      return Math.abs(first.min() - second.min()) <= tolerance()
          && Math.abs(first.max() - second.max()) <= tolerance();
    }

    /** Whether the samples are the centres of cells that cover a side. */
    boolean covers(Interval side) {
      double half = side.length() / stored.count() / 2;
      return same(samples(), new Interval(side.min() + half, side.max() - half));
    }

    boolean liesIn(Interval side) {
      return samples().min() >= side.min() - tolerance()
          && samples().max() <= side.max() + tolerance();
    }
  }

  /**
   * The side of the array that the samples' cells cover. It differs from the scenario's where they
   * lie elsewhere on a rectangle, as those of a scan from edge to edge do.
   */
  Interval of(StoredAxis stored, Axis axis) {
    Interval side = aperture.shape().extent(axis);
    boolean rectangle = aperture.shape() instanceof Shape.Rectangle;
    List<Interpretation> interpretations =
        interpretations(stored, axis, stored.label().scale(Label.LENGTHS));
    if (stored.areIndices() || interpretations.stream().anyMatch(r -> agrees(r, side))) {
      return side;
    }
    for (String unit : stored.label().unit().isEmpty() ? List.of("mm", "cm") : List.<String>of()) {
      for (Interpretation interpretation :
          interpretations(stored, axis, Label.LENGTHS.getOrDefault(unit, 1.0))) {
        if (agrees(interpretation, side) || interpretation.same(interpretation.samples(), side)) {
          warnings.add(
              Notice.of(
                  "assumed-unit",
                  "echo",
                  "%s names no unit; it was read in %s, which fits rx",
                  FileErrors.quoted(stored.label().text()),
                  unit));
          return agrees(interpretation, side) ? side : adopted(interpretation, side);
        }
      }
    }
    for (Interpretation interpretation : interpretations) {
      if (rectangle && interpretation.liesIn(side)) {
        return adopted(interpretation, side);
      }
    }
    Interval samples = interpretations.get(0).samples();
    throw FileErrors.of(
        "grid-mismatch",
        String.format(
            Locale.ROOT,
            "the file's %s runs from %.6g to %.6g m, but the scenario's rx runs from %.6g to %.6g m; correct one of them",
            FileErrors.quoted(stored.label().text()),
            samples.min(),
            samples.max(),
            side.min(),
            side.max()));
  }

  private boolean agrees(Interpretation interpretation, Interval side) {
    return aperture.shape() instanceof Shape.Rectangle
        ? interpretation.covers(side)
        : interpretation.same(interpretation.samples(), side);
  }

  /**
   * The interpretations to try. An array that is moved but not turned may have its positions stored
   * in the scene's coordinates.
   */
  private List<Interpretation> interpretations(StoredAxis stored, Axis axis, double scale) {
    Point unit = new Point(0, 0, 0).with(axis, 1);
    Interpretation own = new Interpretation(stored, scale, 0);
    return aperture.pose().turnToScene(unit).equals(unit)
        ? List.of(own, new Interpretation(stored, scale, aperture.pose().origin().along(axis)))
        : List.of(own);
  }

  private Interval adopted(Interpretation interpretation, Interval side) {
    if (!interpretation.same(interpretation.samples(), side)) {
      warnings.add(
          Notice.of(
              "grid-mismatch",
              "echo",
              "%s runs from %.6g to %.6g m, so its cells do not cover rx, from %.6g to %.6g m; the file's positions were used",
              FileErrors.quoted(interpretation.stored().label().text()),
              interpretation.samples().min(),
              interpretation.samples().max(),
              side.min(),
              side.max()));
    }
    return interpretation.cells();
  }
}
