package capa.cli.output;

import static java.util.Objects.requireNonNull;

import capa.estimation.Estimate;
import capa.estimation.Estimation;
import capa.estimation.VelocityEstimate;
import capa.events.BoundReport;
import capa.events.BoundReport.VelocityBounds;
import capa.events.Names;
import capa.scene.Axis;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Polar;
import capa.scene.Scene;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables of a report that have a row for each target. */
final class TargetTables {
  private static final int MAX_DECIMALS = 13;

  /** A column that no row fills is left out. */
  private record Column<T>(String heading, Function<T, String> cell) {}

  private TargetTables() {}

  static String bounds(BoundReport crb) {
    List<Column<BoundReport.RootBounds>> columns = new ArrayList<>();
    columns.add(new Column<>("position (m)", target -> given(target.position())));
    for (Axis axis : Axis.values()) {
      columns.add(
          new Column<>(
              "bound " + Names.of(axis),
              target ->
                  crb.known().contains(axis) ? "known" : length(target.rootBounds().along(axis))));
    }
    return table("target", crb.targets(), target -> true, columns);
  }

  static String polarBounds(BoundReport crb) {
    boolean flat =
        crb.known().contains(Axis.Y) && crb.targets().stream().allMatch(t -> t.position().y() == 0);
    return table(
        "target",
        crb.targets(),
        target -> true,
        List.of(
            new Column<>("range", t -> Display.digits(Polar.of(t.position()).range(), 6) + " m"),
            new Column<>("azimuth", t -> angle(Polar.of(t.position()).azimuth(), 6)),
            new Column<>(
                "elevation", t -> flat ? "" : angle(Polar.of(t.position()).elevation(), 6)),
            new Column<>("bound range", t -> shown(t.polar(), bound -> length(bound.range()))),
            new Column<>(
                "bound azimuth", t -> shown(t.polar(), bound -> angle(bound.azimuth(), 3))),
            new Column<>(
                "bound elevation",
                t -> flat ? "" : shown(t.polar(), bound -> angle(bound.elevation(), 3)))));
  }

  /**
   * The table of either the doubtful estimates or the others. Each keeps the number that it has in
   * the report.
   */
  static String estimates(Estimation estimation, boolean doubtful, boolean polar) {
    return table(
        doubtful ? "doubtful" : "estimate",
        estimation.targets(),
        target -> target.doubtful() == doubtful,
        List.of(
            new Column<>("position (m)", t -> isLocated(t) ? position(t) : knownPart(t)),
            new Column<>("± (rms)", t -> isLocated(t) ? length(deviation(t)) : ""),
            new Column<>("range, azimuth", t -> polar && isLocated(t) ? rangeAndAzimuth(t) : ""),
            new Column<>(
                estimation.currentKnown() ? "reflection" : "amplitude",
                t -> t.rcs() == null && t.power() == null ? complex(t.reflection()) : ""),
            new Column<>("rcs", t -> shown(t.rcs(), rcs -> Display.decibels(rcs, "dBsm"))),
            new Column<>("power", t -> shown(t.power(), Display::dbm)),
            new Column<>("phase", t -> shown(t.phase(), phase -> fixed(phase, 1) + "°")),
            new Column<>("strength", t -> Display.digits(t.strength(), 3) + " dB"),
            new Column<>("error", t -> shown(t.error(), error -> length(error.length())))));
  }

  /** The bounds on the velocities, or nothing if the scene has no timing. */
  static String velocityBounds(BoundReport crb, Scene scene) {
    Function<Integer, VelocityBounds> bounds = n -> requireNonNull(crb.targets().get(n).velocity());
    List<Column<Integer>> columns = new ArrayList<>();
    columns.add(
        new Column<>("velocity (m/s)", n -> given(scene.targets().get(n).actualVelocity())));
    columns.add(new Column<>("bound radial", n -> speed(bounds.apply(n).radial())));
    columns.add(new Column<>("bound transverse", n -> speed(bounds.apply(n).transverse())));
    for (Axis axis : Axis.values()) {
      columns.add(
          new Column<>(
              "bound v" + Names.of(axis),
              n ->
                  crb.known().contains(axis)
                      ? ""
                      : speed(bounds.apply(n).rootBounds().along(axis))));
    }
    List<Integer> targets = IntStream.range(0, crb.targets().size()).boxed().toList();
    return table("target", targets, n -> crb.targets().get(n).velocity() != null, columns);
  }

  /** The estimated velocities, with the radial part to its own, far finer, accuracy. */
  static String velocities(Estimation estimation, boolean doubtful) {
    return table(
        doubtful ? "doubtful" : "estimate",
        estimation.targets(),
        target -> target.doubtful() == doubtful && target.velocity() != null,
        List.of(
            new Column<>(
                "velocity (m/s)",
                t -> toUncertainDigit(motion(t).value(), deviations(t).rootTrace())),
            new Column<>(
                "radial (m/s)",
                t -> toUncertainDigit(motion(t).radial(t.position()), deviations(t).radial())),
            new Column<>("± radial", t -> speed(deviations(t).radial())),
            new Column<>("± transverse", t -> speed(deviations(t).transverse())),
            new Column<>("error", t -> shown(motion(t).error(), error -> speed(error.length())))));
  }

  /** A table after a blank line, or nothing if no row is wanted. */
  private static <T> String table(
      String first, List<T> all, Predicate<T> wanted, List<Column<T>> columns) {
    int[] rows = IntStream.range(0, all.size()).filter(n -> wanted.test(all.get(n))).toArray();
    List<Column<T>> filled =
        columns.stream()
            .filter(
                column ->
                    Arrays.stream(rows).anyMatch(n -> !column.cell().apply(all.get(n)).isEmpty()))
            .toList();
    List<List<String>> lines = new ArrayList<>();
    lines.add(Stream.concat(Stream.of(first), filled.stream().map(Column::heading)).toList());
    for (int n : rows) {
      lines.add(
          Stream.concat(
                  Stream.of(Integer.toString(n + 1)),
                  filled.stream().map(column -> column.cell().apply(all.get(n))))
              .toList());
    }
    return rows.length == 0 ? "" : "\n" + Display.columns(lines);
  }

  private static <T> String shown(@Nullable T value, Function<T, String> text) {
    return value == null ? "" : text.apply(value);
  }

  static String given(Point point) {
    return Arrays.stream(point.toArray())
        // Converting a polar position leaves a rounding error where 0 is meant.
        .mapToObj(value -> Display.digits(Math.abs(value) < 1e-15 * point.length() ? 0 : value, 6))
        .collect(Collectors.joining(", "));
  }

  private static boolean isLocated(Estimate target) {
    return target.rangeKnown() && target.directionKnown();
  }

  /** What the echo tells of a target whose position it does not tell. */
  private static String knownPart(Estimate target) {
    Polar at = target.polar();
    if (target.directionKnown()) {
      return "azimuth "
          + fixed(at.azimuth(), 2)
          + "°, elevation "
          + fixed(at.elevation(), 2)
          + "°, range unknown";
    }
    return target.rangeKnown()
        ? "range " + Display.digits(at.range(), 6) + " m, direction unknown"
        : "position unknown";
  }

  private static String position(Estimate target) {
    return toUncertainDigit(target.position(), deviation(target));
  }

  private static VelocityEstimate motion(Estimate target) {
    return requireNonNull(target.velocity());
  }

  private static VelocityBounds deviations(Estimate target) {
    return VelocityBounds.of(motion(target).covariance(), target.position());
  }

  private static String rangeAndAzimuth(Estimate target) {
    Polar at = target.polar();
    Polar deviations =
        Polar.deviations(target.position(), target.covariance())
            .orElse(new Polar(deviation(target), 1, 1));
    return toUncertainDigit(at.range(), deviations.range())
        + " m, "
        + toUncertainDigit(at.azimuth(), deviations.azimuth())
        + "°";
  }

  private static double deviation(Estimate target) {
    return Math.sqrt(target.covariance().trace());
  }

  private static String toUncertainDigit(Point point, double deviation) {
    return Arrays.stream(point.toArray())
        .mapToObj(value -> toUncertainDigit(value, deviation))
        .collect(Collectors.joining(", "));
  }

  /** Formats a value down to its first uncertain digit. */
  private static String toUncertainDigit(double value, double deviation) {
    return fixed(
        value, (int) Math.max(2, Math.min(MAX_DECIMALS, Math.ceil(-Math.log10(deviation)))));
  }

  private static String fixed(double value, int decimals) {
    return new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString();
  }

  private static String complex(Complex value) {
    return Display.digits(value.re(), 4)
        + (value.im() < 0 ? "-" : "+")
        + Display.digits(Math.abs(value.im()), 4)
        + "j";
  }

  private static String angle(double degrees, int digits) {
    return Display.digits(degrees, digits) + "°";
  }

  private static String speed(double metresPerSecond) {
    return Display.measure(metresPerSecond, "m/s");
  }

  private static String length(double metres) {
    return Display.measure(metres, "m");
  }
}
