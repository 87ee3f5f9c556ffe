package capa.cli.figures;

import capa.files.CsvLine;
import capa.plots.Chart;
import capa.plots.Figure;
import capa.plots.HeatMap;
import capa.plots.Series;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Everything that a figure draws, as CSV with a row for each point. */
final class FigureTable {
  private FigureTable() {}

  static byte[] of(Figure figure) {
    StringBuilder csv =
        new StringBuilder(
            CsvLine.of(
                List.of(
                    "panel",
                    "series",
                    "x_quantity",
                    "x",
                    "y_quantity",
                    "y",
                    "value_quantity",
                    "value")));
    for (Chart chart : figure.charts()) {
      for (Series series : chart.series()) {
        for (int i = 0; i < series.x().length; i++) {
          csv.append(
              CsvLine.of(
                  List.of(
                      chart.title(),
                      series.name(),
                      chart.x().label(),
                      series.x()[i],
                      chart.y().label(),
                      series.y()[i],
                      "",
                      "")));
        }
      }
      HeatMap map = chart.map();
      if (map != null) {
        double[] x = Setup.evenly(chart.x().min(), chart.x().max(), map.values()[0].length);
        double[] y = Setup.evenly(chart.y().min(), chart.y().max(), map.values().length);
        for (int row = 0; row < y.length; row++) {
          for (int column = 0; column < x.length; column++) {
            csv.append(
                CsvLine.of(
                    List.of(
                        chart.title(),
                        "map",
                        chart.x().label(),
                        x[column],
                        chart.y().label(),
                        y[row],
                        map.scale().label(),
                        map.values()[row][column])));
          }
        }
      }
    }
    return csv.toString().getBytes(StandardCharsets.UTF_8);
  }
}
