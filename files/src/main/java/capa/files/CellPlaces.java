package capa.files;

import capa.scenario.Notice;
import capa.scene.Aperture;
import capa.scene.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Puts samples that come in any order, each with its coordinates or indices, on their grid. */
final class CellPlaces {
  /** Coordinates nearer than this share of their range are one, rounded differently. */
  private static final double SAME = 1e-6;

  /** How far off its place, in cells, a rounded coordinate may be. */
  private static final double SLACK = 0.2;

  private final IntStream.Builder lines = IntStream.builder();
  private final DoubleStream.Builder snapshots = DoubleStream.builder();
  private final DoubleStream.Builder xs = DoubleStream.builder();
  private final DoubleStream.Builder ys = DoubleStream.builder();

  /** One coordinate of every sample, and the even steps that they take. */
  private static final class Steps {
    private final double[] values;
    private final double first;
    private final double step;
    private final int count;

    Steps(DoubleStream.Builder column) {
      values = column.build().toArray();
      double[] sorted = values.clone();
      Arrays.sort(sorted);
      first = sorted[0];
      double range = sorted[sorted.length - 1] - first;
      count =
          1
              + (int)
                  IntStream.range(1, sorted.length)
                      .filter(i -> sorted[i] - sorted[i - 1] > SAME * range)
                      .count();
      step = count == 1 ? 1 : range / (count - 1);
    }

    int index(int sample, String name, int line) {
      double place = (values[sample] - first) / step;
      if (!(Math.abs(place - Math.rint(place)) <= SLACK)) {
        throw FileFault.of(
            "wrong-shape",
            "line "
                + line
                + ": "
                + name
                + " = "
                + values[sample]
                + " is not on an even grid of the file's "
                + count
                + " values of "
                + name);
      }
      return (int) Math.rint(place);
    }

    boolean fits(Interval side) {
      double[] centres = ArrayFormat.centres(side, count);
      double slack = SLACK * side.length() / count;
      boolean indices = step == 1 && (first == 0 || first == 1);
      return indices
          || (Math.abs(first - centres[0]) <= slack
              && Math.abs(last() - centres[count - 1]) <= slack);
    }

    double last() {
      return first + (count - 1) * step;
    }
  }

  void add(int line, double snapshot, double x, double y) {
    lines.add(line);
    snapshots.add(snapshot);
    xs.add(x);
    ys.add(y);
  }

  NumericArray arrange(NumericArray flat, Aperture aperture, List<Notice> warnings) {
    int[] line = lines.build().toArray();
    Steps snapshot = new Steps(snapshots);
    Steps x = new Steps(xs);
    Steps y = new Steps(ys);
    long[] shape = {snapshot.count, x.count, y.count};
    if ((double) snapshot.count * x.count * y.count > line.length) {
      throw FileFault.of(
          "wrong-shape",
          "the "
              + line.length
              + " rows do not fill a grid of (snapshots, nx, ny) = "
              + NumericArray.describe(shape)
              + "; is the file cut short?");
    }
    NumericArray array = NumericArray.allocate(shape);
    int[] filledBy = new int[array.re().length];
    for (int n = 0; n < line.length; n++) {
      int cell =
          (snapshot.index(n, "snapshot", line[n]) * x.count + x.index(n, "x", line[n])) * y.count
              + y.index(n, "y", line[n]);
      if (filledBy[cell] != 0) {
        throw FileFault.of(
            "wrong-shape", "line " + line[n] + " repeats the cell of line " + filledBy[cell]);
      }
      filledBy[cell] = line[n];
      array.re()[cell] = flat.re()[n];
      array.im()[cell] = flat.im()[n];
    }
    if (!x.fits(aperture.x()) || !y.fits(aperture.y())) {
      warnings.add(
          Notice.of(
              "grid-mismatch",
              "echo",
              "the file's x runs from %.6g to %.6g and y from %.6g to %.6g, which are not the centres, in metres, of cells that cover rx;"
                  + " the samples were taken to lie at those centres",
              x.first,
              x.last(),
              y.first,
              y.last()));
    }
    return array;
  }
}
