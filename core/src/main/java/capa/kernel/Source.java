package capa.kernel;

import capa.scenario.BasisKind;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;

/**
 * A point whose rows a kernel computes: exp(−jkd), or a = exp(−jkd)/d, or a and its centred
 * derivatives.
 */
public record Source(Point position, Frame frame, double wavenumber, BasisKind kind) {
  public static Source of(Point origin, Point position, double wavenumber, BasisKind kind) {
    return new Source(position, Frame.of(origin, position), wavenumber, kind);
  }

  public static List<Source> all(
      Point origin, List<Point> positions, double wavenumber, BasisKind kind) {
    List<Source> sources = new ArrayList<>(positions.size());
    for (Point position : positions) {
      sources.add(of(origin, position, wavenumber, kind));
    }
    return sources;
  }

  public static int rows(List<Source> sources) {
    int rows = 0;
    for (Source source : sources) {
      rows += source.kind.functionsPerTarget();
    }
    return rows;
  }
}
