package capa.estimation;

import capa.matrix.ComplexMatrix;
import capa.matrix.RowTransform;
import capa.parallel.Work;
import capa.quadrature.Grid;
import capa.quadrature.Rule;
import capa.scene.Complex;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Removes a trial curvature from an even grid's samples, which turns the search over all directions
 * into one 2-D FFT.
 */
final class AngleSearch {
  private final Window window;
  private final RowTransform alongX;
  private final RowTransform alongY;

  /**
   * The rows of the first transform that are real directions; fine cells give many that are not.
   */
  private final int[] visible;

  private final float[][] re;
  private final float[][] im;
  private final float[][] turnedRe;
  private final float[][] turnedIm;
  private final float[][] power;
  private final double energy;

  /**
   * A maximum over directions.
   *
   * @param u the direction cosine along x, of the alias nearest to broadside
   * @param gain the energy that a plane wave from there explains
   */
  record Peak(double u, double v, double gain) {}

  /** The transform has at least {@code padding} bins to a beam. */
  AngleSearch(Window window, double padding) {
    this.window = window;
    int ny = window.grid().y().size();
    alongX = new RowTransform(powerOfTwo(padding * window.grid().x().size()));
    alongY = new RowTransform(powerOfTwo(padding * ny));
    re = new float[alongX.length()][ny];
    im = new float[alongX.length()][ny];
    int[] rows =
        IntStream.range(0, alongX.length()).filter(row -> Math.abs(cosineX(row)) <= 1).toArray();
    // Repeats of row 0 make up a multiple of four, for the transposition.
    visible = Arrays.copyOf(rows, (rows.length + 3) / 4 * 4);
    turnedRe = new float[alongY.length()][visible.length];
    turnedIm = new float[alongY.length()][visible.length];
    power = new float[alongY.length()][visible.length];
    energy = window.samples().normSquared();
  }

  private static int powerOfTwo(double least) {
    return 2 * Integer.highestOneBit((int) Math.ceil(least) - 1);
  }

  /**
   * The strongest direction once the path differences (curvatureX · x² + curvatureY · y²) / 2 are
   * removed.
   */
  Peak strongest(double curvatureX, double curvatureY) {
    Work.checkCancelled();
    Grid grid = window.grid();
    // Scaling to unit energy keeps any echo within single precision's range.
    ComplexMatrix chirpX =
        chirp(grid.x(), curvatureX).times(energy > 0 ? 1 / Math.sqrt(energy) : 0);
    ComplexMatrix chirpY = chirp(grid.y(), curvatureY);
    for (int snapshot = 0; snapshot < window.snapshots(); snapshot++) {
      load(snapshot, chirpX, chirpY);
      alongX.apply(re, im);
      transpose(re, turnedRe);
      transpose(im, turnedIm);
      alongY.apply(turnedRe, turnedIm);
      for (int row = 0; row < power.length; row++) {
        addPower(turnedRe[row], turnedIm[row], power[row], snapshot == 0 ? 0 : 1);
      }
    }
    return peak();
  }

  private double cosineX(int row) {
    return window.wavelength() / window.grid().x().spacing() * alongX.frequency(row);
  }

  private ComplexMatrix chirp(Rule rule, double curvature) {
    ComplexMatrix chirp = new ComplexMatrix(1, rule.size());
    for (int i = 0; i < rule.size(); i++) {
      double offset = rule.nodes()[i] - rule.centre();
      chirp.set(0, i, Complex.polar(1, window.wavenumber() * curvature * offset * offset / 2));
    }
    return chirp;
  }

  private void load(int snapshot, ComplexMatrix chirpX, ComplexMatrix chirpY) {
    int ny = chirpY.columns();
    double[] samplesRe = window.samples().re();
    double[] samplesIm = window.samples().im();
    double[] yr = chirpY.re();
    double[] yi = chirpY.im();
    for (int i = 0; i < chirpX.columns(); i++) {
      int first = snapshot * window.grid().count() + i * ny;
      double xr = chirpX.re()[i];
      double xi = chirpX.im()[i];
      float[] rowRe = re[i];
      float[] rowIm = im[i];
      for (int j = 0; j < ny; j++) {
        double a = samplesRe[first + j] * yr[j] - samplesIm[first + j] * yi[j];
        double b = samplesRe[first + j] * yi[j] + samplesIm[first + j] * yr[j];
        rowRe[j] = (float) (a * xr - b * xi);
        rowIm[j] = (float) (a * xi + b * xr);
      }
    }
    for (int i = chirpX.columns(); i < re.length; i++) {
      Arrays.fill(re[i], 0);
      Arrays.fill(im[i], 0);
    }
  }

  private void transpose(float[][] from, float[][] to) {
    int columns = from[0].length;
    for (int i = 0; i < visible.length; i += 4) {
      float[] first = from[visible[i]];
      float[] second = from[visible[i + 1]];
      float[] third = from[visible[i + 2]];
      float[] fourth = from[visible[i + 3]];
      for (int j = 0; j < columns; j++) {
        float[] row = to[j];
        row[i] = first[j];
        row[i + 1] = second[j];
        row[i + 2] = third[j];
        row[i + 3] = fourth[j];
      }
    }
    for (int j = columns; j < to.length; j++) {
      Arrays.fill(to[j], 0);
    }
  }

  private static void addPower(float[] re, float[] im, float[] power, float kept) {
    for (int i = 0; i < power.length; i++) {
      power[i] = kept * power[i] + re[i] * re[i] + im[i] * im[i];
    }
  }

  private Peak peak() {
    double periodY = window.wavelength() / window.grid().y().spacing();
    float best = 0;
    double bestU = 0;
    double bestV = 0;
    for (int row = 0; row < power.length; row++) {
      float[] values = power[row];
      double v = periodY * alongY.frequency(row);
      for (int column = 0; column < values.length; column++) {
        if (values[column] > best) {
          double u = cosineX(visible[column]);
          if (u * u + v * v <= 1) {
            best = values[column];
            bestU = u;
            bestV = v;
          }
        }
      }
    }
    return new Peak(bestU, bestV, best * energy / window.grid().count());
  }
}
