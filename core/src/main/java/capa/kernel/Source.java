package capa.kernel;

import capa.quadrature.Nodes;
import capa.scenario.BasisKind;
import capa.scene.Point;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A point whose steering vector a kernel computes. Depending on its kind, its rows are exp(−jkd),
 * or a = exp(−jkd)/d, or a and its centred derivatives. The position and the frame are in the
 * nodes' coordinates.
 *
 * @param directivity the pattern of the nodes, which multiplies the rows
 * @param otherLeg present if each node stands for a pair of antennas. It describes the second
 *     antennas, and the rows are then those of the product of both legs
 */
public record Source(
    Point position,
    Frame frame,
    double wavenumber,
    BasisKind kind,
    Directivity directivity,
    @Nullable Leg otherLeg) {

  /** The second antenna for each node, and the point's frame as those antennas see it. */
  public record Leg(Nodes nodes, Frame frame, Directivity directivity) {}

  public static Source of(Point origin, Point position, double wavenumber, BasisKind kind) {
    return new Source(
        position, Frame.of(origin, position), wavenumber, kind, Directivity.NONE, null);
  }

  public static List<Source> all(
      Point origin, List<Point> positions, double wavenumber, BasisKind kind) {
    return positions.stream().map(position -> of(origin, position, wavenumber, kind)).toList();
  }

  public static int rows(List<Source> sources) {
    int rows = 0;
    for (Source source : sources) {
      rows += source.kind.functionsPerTarget();
    }
    return rows;
  }

  /**
   * The point after a move, with its frame carried along. Its derivatives are then centred as they
   * were before the move.
   */
  public Source translated(Point shift) {
    return new Source(
        position.plus(shift), frame.translated(shift), wavenumber, kind, directivity, otherLeg);
  }

  /** The same point at another wavenumber. */
  public Source at(double otherWavenumber) {
    return new Source(position, frame, otherWavenumber, kind, directivity, otherLeg);
  }

  /** The same point as nodes with another pattern see it. */
  public Source with(Directivity other) {
    return new Source(position, frame, wavenumber, kind, other, otherLeg);
  }

  /** The same point with a second leg, or with none. */
  public Source with(@Nullable Leg leg) {
    return new Source(position, frame, wavenumber, kind, directivity, leg);
  }
}
