package capa.cli.output;

import capa.bound.Spread;
import capa.estimation.Estimate;
import capa.estimation.Estimation;
import capa.events.BoundReport;
import capa.events.DesignReport;
import capa.events.Names;
import capa.events.Report;
import capa.manifold.StopReason;
import capa.scenario.DesignOptions;
import capa.scenario.Notice;
import capa.scene.Complex;
import capa.scene.Point;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** A report as a short table. */
final class ReportTable {
  private static final int MOST_DECIMALS = 13;

  private ReportTable() {}

  static String of(Report report) {
    StringBuilder text =
        new StringBuilder(Display.text(report.id()) + ": " + Names.of(report.status()) + "\n");
    BoundReport crb = report.crb();
    DesignReport design = report.design();
    Estimation estimation = report.estimation();
    List<List<String>> facts = new ArrayList<>();
    for (Notice error : report.errors()) {
      facts.add(List.of("error", Display.notice(error)));
    }
    if (crb != null) {
      addBound(crb, facts);
    }
    if (design != null) {
      addDesign(design, crb != null && Math.abs(crb.trace() / design.trace() - 1) > 1e-4, facts);
    }
    if (estimation != null) {
      facts.add(
          List.of(
              "search",
              Names.of(estimation.search())
                  + ", "
                  + Display.counted(estimation.targets().size(), "target")
                  + " found, residual "
                  + Display.digits(estimation.residual(), 3)
                  + " × the stated noise"));
    }
    if (report.status() == Report.Status.OK) {
      facts.add(List.of("time", time(report)));
    }
    for (Notice warning : report.warnings()) {
      facts.add(List.of("warning", Display.notice(warning)));
    }
    text.append(facts.isEmpty() ? "" : Display.columns(facts));
    if (crb != null) {
      text.append('\n').append(bounds(crb));
    }
    if (estimation != null && !estimation.targets().isEmpty()) {
      text.append('\n').append(estimates(estimation));
    }
    return text.toString();
  }

  private static void addBound(BoundReport crb, List<List<String>> facts) {
    facts.add(
        List.of(
            "bound",
            "trace "
                + Display.digits(crb.trace(), 6)
                + " m², root "
                + length(Math.sqrt(crb.trace()))));
    Spread spread = crb.spread();
    if (spread != null) {
      facts.add(
          List.of(
              "spread",
              "over the uncertain positions: median "
                  + Display.digits(spread.median(), 3)
                  + " m², 95th percentile "
                  + Display.digits(spread.percentile95(), 3)
                  + " m², worst "
                  + Display.digits(spread.max(), 3)
                  + " m²"));
    }
  }

  private static void addDesign(DesignReport design, boolean offAim, List<List<String>> facts) {
    String basis =
        design.method() == DesignOptions.Method.RANDOM
            ? ""
            : ", " + Names.of(design.basis()) + " basis";
    String descent =
        design.stopReason() == StopReason.NOT_OPTIMISED
            ? ""
            : ", "
                + Display.counted(design.iterations(), "iteration")
                + " ("
                + Names.of(design.stopReason())
                + ")";
    facts.add(
        List.of(
            "design",
            Names.of(design.method())
                + basis
                + ", "
                + Display.counted(design.snapshots(), "snapshot")
                + descent));
    Double floor = design.lowerBound();
    if (floor != null && floor > 0) {
      double excess = design.trace() / floor - 1;
      String nearness =
          excess < 1e-6
              ? "within 0.0001 % of"
              : excess < 1
                  ? Display.digits(100 * excess, 2) + " % above"
                  : Display.digits(excess + 1, 3) + " times";
      facts.add(
          List.of(
              "floor",
              (offAim ? "at the positions aimed at, " : "")
                  + nearness
                  + " the certified floor of "
                  + Display.digits(floor, 6)
                  + " m²"));
    }
  }

  private static String time(Report report) {
    Report.Orders orders = report.quadrature();
    String total = Display.measure(report.timings().total(), "s");
    return orders == null
        ? total
        : total
            + ", "
            + report.kernel()
            + " kernel, "
            + orders.tx().nx()
            + " × "
            + orders.tx().ny()
            + " and "
            + orders.rx().nx()
            + " × "
            + orders.rx().ny()
            + " nodes";
  }

  private static String bounds(BoundReport crb) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("target", "position (m)", "bound x", "bound y", "bound z")));
    for (BoundReport.RootBounds target : crb.targets()) {
      Point at = target.position();
      Point root = target.rootBounds();
      rows.add(
          List.of(
              Integer.toString(rows.size()),
              Display.digits(at.x(), 6)
                  + ", "
                  + Display.digits(at.y(), 6)
                  + ", "
                  + Display.digits(at.z(), 6),
              length(root.x()),
              length(root.y()),
              length(root.z())));
    }
    return Display.columns(rows);
  }

  private static String estimates(Estimation estimation) {
    boolean truthKnown = estimation.targets().stream().anyMatch(target -> target.error() != null);
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "estimate",
            "position (m)",
            "± (rms)",
            estimation.currentKnown() ? "reflection" : "amplitude",
            "strength",
            truthKnown ? "error" : ""));
    for (Estimate target : estimation.targets()) {
      double deviation = Math.sqrt(target.covariance().trace());
      Complex reflection = target.reflection();
      Point error = target.error();
      rows.add(
          List.of(
              Integer.toString(rows.size()),
              position(target.position(), deviation),
              length(deviation),
              Display.digits(reflection.re(), 4)
                  + (reflection.im() < 0 ? "-" : "+")
                  + Display.digits(Math.abs(reflection.im()), 4)
                  + "j",
              Display.digits(target.strength(), 3) + " dB",
              error == null ? "" : length(error.length())));
    }
    return Display.columns(rows);
  }

  /** Down to the first uncertain digit. */
  private static String position(Point point, double deviation) {
    int decimals = (int) Math.max(2, Math.min(MOST_DECIMALS, Math.ceil(-Math.log10(deviation))));
    List<String> coordinates = new ArrayList<>();
    for (double value : point.toArray()) {
      coordinates.add(
          new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString());
    }
    return String.join(", ", coordinates);
  }

  private static String length(double metres) {
    return Display.measure(metres, "m");
  }
}
