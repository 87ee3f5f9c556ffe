package capa.model;

import capa.kernel.Frame;
import capa.scene.Axis;
import capa.scene.Coherence;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * What is unknown of each target. A target has one <em>response</em> row, whose complex gain is a
 * nuisance parameter. Then it has a <em>derivative</em> row for each real unknown, in this order:
 * its free coordinates, its delay, its velocity along the free coordinates, and its carrier offset.
 * All but the coordinates may be absent.
 *
 * @param wavenumberOffsets each frequency's wavenumber less the mean
 * @param hasCarrierOffset whether an emitter's frequency is unknown. The offset is measured as the
 *     rate, in m/s, at which it makes the path seem to grow
 */
public record Parameters(
    List<Axis> known,
    Coherence coherence,
    List<Double> wavenumberOffsets,
    boolean hasVelocity,
    boolean hasCarrierOffset) {
  /** Three free coordinates at one frequency, whose rows are the kernels' own. */
  public static final Parameters PLAIN =
      new Parameters(List.of(), Coherence.NONE, List.of(0.0), false, false);

  /**
   * At a single frequency all kinds of coherence are the same, and {@link Coherence#NONE} stands
   * for them.
   */
  public static Parameters of(List<Axis> known, Coherence coherence, List<Double> wavenumbers) {
    double mean = wavenumbers.stream().mapToDouble(k -> k).average().orElseThrow();
    return new Parameters(
        known,
        wavenumbers.size() == 1 ? Coherence.NONE : coherence,
        wavenumbers.stream().map(k -> k - mean).toList(),
        false,
        false);
  }

  /** The same unknowns, and those of a target's motion. */
  public Parameters moving(boolean unknownCarrier) {
    return new Parameters(known, coherence, wavenumberOffsets, true, unknownCarrier);
  }

  /** The same unknowns without those of motion. */
  public Parameters atRest() {
    return new Parameters(known, coherence, wavenumberOffsets, false, false);
  }

  /** The same coordinates with a gain at each frequency. */
  public Parameters incoherent() {
    return new Parameters(known, Coherence.NONE, wavenumberOffsets, hasVelocity, hasCarrierOffset);
  }

  /** Whether several frequencies share one gain. */
  public boolean isCoherent() {
    return coherence != Coherence.NONE;
  }

  public boolean hasDelay() {
    return coherence == Coherence.UNKNOWN_DELAY;
  }

  /**
   * The length of path after which a coherent band repeats, if its frequencies are evenly spaced.
   */
  public double unambiguousPath() {
    double width = Collections.max(wavenumberOffsets) - Collections.min(wavenumberOffsets);
    return width > 0 ? 2 * Math.PI * (wavenumberOffsets.size() - 1) / width : 0;
  }

  public int coordinates() {
    return 3 - known.size();
  }

  /**
   * The index of the first derivative that is a rate, whose row grows in proportion to time. The
   * velocity begins here.
   */
  public int firstRate() {
    return coordinates() + (hasDelay() ? 1 : 0);
  }

  public int derivatives() {
    return firstRate() + (hasVelocity ? coordinates() : 0) + (hasCarrierOffset ? 1 : 0);
  }

  /** The number of rows that each target has. */
  public int rows() {
    return 1 + derivatives();
  }

  public List<Axis> freeAxes() {
    return Stream.of(Axis.values()).filter(axis -> !known.contains(axis)).toList();
  }

  /** How many groups of frequencies have gains of their own. */
  public int groups() {
    return isCoherent() ? 1 : wavenumberOffsets.size();
  }

  /** The frequencies of one group. */
  public int[] frequenciesOf(int group) {
    return isCoherent()
        ? IntStream.range(0, wavenumberOffsets.size()).toArray()
        : new int[] {group};
  }

  public int[] responseRows(int targets) {
    int[] rows = new int[targets];
    Arrays.setAll(rows, n -> rows() * n);
    return rows;
  }

  public int[] derivativeRows(int targets) {
    int derivatives = derivatives();
    int[] rows = new int[derivatives * targets];
    Arrays.setAll(rows, i -> i + i / derivatives + 1);
    return rows;
  }

  /** The trace of the coordinates' part of a matrix that has a row for each derivative. */
  public double coordinateTrace(DMatrixRMaj matrix) {
    double trace = 0;
    for (int i = 0; i < matrix.numRows; i++) {
      trace += i % derivatives() < coordinates() ? matrix.get(i, i) : 0;
    }
    return trace;
  }

  /** A point with its known coordinates taken from another. */
  public Point withKnownFrom(Point point, Point other) {
    Point pinned = point;
    for (Axis axis : known) {
      pinned = pinned.with(axis, other.along(axis));
    }
    return pinned;
  }

  /** A displacement's part along the free axes. */
  public Point free(Point step) {
    return withKnownFrom(step, new Point(0, 0, 0));
  }

  /**
   * The unit vectors along which the free coordinates are measured. They stay as near to the
   * frame's axes as the known axes allow, so that the poorly determined range keeps a row of its
   * own.
   */
  public List<Point> directions(Frame frame) {
    if (known.isEmpty()) {
      return frame.axes();
    }
    List<Point> directions = new ArrayList<>();
    for (Point axis : frame.axes()) {
      Point rest = free(axis);
      for (Point earlier : directions) {
        rest = rest.minus(earlier.times(earlier.dot(rest)));
      }
      // This is Gram-Schmidt. If each of the three axes had less than this left, they could not
      // span a free direction.
      if (rest.length() > 0.3) {
        directions.add(rest.unit());
      }
    }
    return directions;
  }
}
