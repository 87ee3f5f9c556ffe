package capa.imaging;

import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Where to search when the user does not say: where the antennas can tell a position. */
public final class DefaultRegion {
  /** Antennas no thicker than this share of their size are a panel, a line or a flat ring. */
  private static final double THIN = 0.05;

  /** Antennas surround their centre if none is nearer to it than this share of their size. */
  private static final double HOLLOW = 0.2;

  /** Nearer than this many wavelengths, an antenna's own field is not a point's. */
  private static final double NEAREST = 2;

  /** The region reaches at least this many times the antennas' size. */
  private static final double MIN_REACH = 3;

  private DefaultRegion() {}

  /**
   * The inside of antennas that surround a space; the front of flat ones, which is the side of
   * higher coordinates; otherwise all round them.
   *
   * @param known the axes on which targets have the coordinate of {@code plane}
   */
  public static Box of(Samples samples, List<Axis> known, Point plane) {
    Box box = unpinned(samples, known);
    for (Axis axis : known) {
      box = box.with(axis, plane.along(axis), plane.along(axis));
    }
    return box;
  }

  private static Box unpinned(Samples samples, List<Axis> known) {
    Channels channels = samples.channels();
    Box antennas = around(channels);
    double wavelength = 2 * Math.PI / samples.meanWavenumber();
    double size = Math.max(wavelength, antennas.low().distanceTo(antennas.high()));
    List<Axis> free = Arrays.stream(Axis.values()).filter(axis -> !known.contains(axis)).toList();
    List<Axis> thin =
        free.stream().filter(axis -> antennas.span(axis).length() <= THIN * size).toList();
    if (thin.isEmpty() && surround(channels, antennas, free, size)) {
      return antennas;
    }
    double reach = reach(samples, size, wavelength);
    Box box = antennas;
    for (Axis axis : free) {
      box = box.with(axis, antennas.low().along(axis) - reach, antennas.high().along(axis) + reach);
    }
    if (thin.isEmpty()) {
      return box;
    }
    Axis front = thin.stream().max(Comparator.naturalOrder()).orElseThrow();
    double face = antennas.high().along(front);
    return box.with(front, face + Math.min(NEAREST * wavelength, reach / 10), face + reach);
  }

  /** A box without its part behind a flat array, where every point mirrors one in front. */
  public static Box onOneSide(Channels channels, Box box, Point front) {
    Box antennas = around(channels);
    Box part = box;
    for (Axis axis : Axis.values()) {
      Interval span = box.span(axis);
      double plane = span.clamp(antennas.low().along(axis));
      if (antennas.span(axis).length() == 0 && front.along(axis) != plane) {
        part =
            front.along(axis) > plane
                ? part.with(axis, plane, span.max())
                : part.with(axis, span.min(), plane);
      }
    }
    return part;
  }

  private static Box around(Channels channels) {
    return Box.around(channels.ends().stream().flatMap(List::stream).toList());
  }

  /** The axis along which all antennas lie in one plane with their targets, if that is evident. */
  public static List<Axis> knownAxes(Channels channels) {
    Box antennas = around(channels);
    double size = antennas.low().distanceTo(antennas.high());
    List<Axis> spread = antennas.free();
    List<Axis> level = Arrays.stream(Axis.values()).filter(axis -> !spread.contains(axis)).toList();
    boolean line = level.size() == 2;
    boolean ring = level.size() == 1 && isRing(channels, antennas, size);
    return line || ring ? List.of(level.get(0)) : List.of();
  }

  private static boolean isRing(Channels channels, Box antennas, double size) {
    return channels.clearance(antennas.centre()) > HOLLOW * size;
  }

  private static boolean surround(Channels channels, Box antennas, List<Axis> free, double size) {
    return free.stream().allMatch(axis -> antennas.span(axis).length() > HOLLOW * size)
        && channels.clearance(antennas.centre()) > HOLLOW / 2 * size;
  }

  /**
   * As far as the band tells range without ambiguity, or else as the wavefront's curve tells it.
   */
  private static double reach(Samples samples, double size, double wavelength) {
    if (!samples.coherent()) {
      return Math.max(MIN_REACH * size, size * size / wavelength / 4);
    }
    double[] k = Arrays.stream(samples.wavenumbers()).sorted().toArray();
    double step = (k[k.length - 1] - k[0]) / (k.length - 1);
    double unambiguous = 2 * Math.PI / step / samples.channels().ends().size();
    return Math.max(MIN_REACH * size, step > 0 ? unambiguous : 0);
  }
}
