package capa.estimation;

import capa.kernel.Phasors;
import capa.matrix.ColumnFft;
import capa.matrix.ComplexMatrix;
import capa.matrix.FloatRows;
import capa.parallel.Work;
import capa.quadrature.Grid;
import capa.quadrature.Rule;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Removes a trial curvature from an even grid's samples, which turns the search over all directions
 * into one 2-D FFT.
 */
final class AngleSearch {
  private final Window window;
  private final ColumnFft alongX;
  private final ColumnFft alongY;

  /**
   * The rows of the first transform that are real directions; fine cells give many that are not.
   */
  private final int[] visible;

  private final float[][] re;
  private final float[][] im;
  private final float[][] turnedRe;
  private final float[][] turnedIm;
  private final float[][] power;
  private final Plain samples;

  /**
   * A maximum over directions.
   *
   * @param u the direction cosine along x, of the alias nearest to broadside
   * @param gain the energy that a plane wave from there explains
   */
  record Peak(double u, double v, double gain) {}

  /** A window's samples in single precision, scaled to unit energy so that any echo fits. */
  @SuppressWarnings("ArrayRecordComponent")
  record Plain(Window window, double energy, float[][] re, float[][] im) {
    static Plain of(Window window) {
      double energy = window.samples().normSquared();
      double scale = energy > 0 ? 1 / Math.sqrt(energy) : 0;
      int ny = window.grid().y().size();
      return new Plain(
          window,
          energy,
          rows(window.samples().re(), ny, scale),
          rows(window.samples().im(), ny, scale));
    }

    private static float[][] rows(double[] parts, int length, double scale) {
      float[][] rows = new float[parts.length / length][length];
      for (int row = 0; row < rows.length; row++) {
        for (int j = 0; j < length; j++) {
          rows[row][j] = (float) (scale * parts[row * length + j]);
        }
      }
      return rows;
    }
  }

  /** The transform has at least {@code padding} bins to a beam. */
  AngleSearch(Plain samples, double padding) {
    this.samples = samples;
    window = samples.window;
    int ny = window.grid().y().size();
    alongX = new ColumnFft(powerOfTwo(padding * window.grid().x().size()));
    alongY = new ColumnFft(powerOfTwo(padding * ny));
    re = new float[alongX.length()][ny];
    im = new float[alongX.length()][ny];
    int[] rows =
        IntStream.range(0, alongX.length()).filter(row -> Math.abs(cosineX(row)) <= 1).toArray();
    // Repeats of row 0 make up a multiple of four, for the transposition.
    visible = Arrays.copyOf(rows, (rows.length + 3) / 4 * 4);
    turnedRe = new float[alongY.length()][visible.length];
    turnedIm = new float[alongY.length()][visible.length];
    power = new float[window.snapshots() > 1 ? alongY.length() : 1][visible.length];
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
    float[][] chirpX = chirp(grid.x(), curvatureX);
    float[][] chirpY = chirp(grid.y(), curvatureY);
    Peak best = new Peak(0, 0, 0);
    for (int snapshot = 0; snapshot < window.snapshots(); snapshot++) {
      load(snapshot, chirpX, chirpY);
      alongX.apply(re, im);
      transpose(re, turnedRe);
      transpose(im, turnedIm);
      alongY.apply(turnedRe, turnedIm);
      for (int row = 0; row < turnedRe.length; row++) {
        float[] sums = power[row % power.length];
        float highest =
            FloatRows.addPower(turnedRe[row], turnedIm[row], snapshot == 0 ? 0 : 1, sums);
        best =
            snapshot == window.snapshots() - 1 && highest > best.gain
                ? higher(best, row, sums)
                : best;
      }
    }
    return new Peak(best.u, best.v, best.gain * samples.energy / grid.count());
  }

  private double cosineX(int row) {
    return window.wavelength() / window.grid().x().spacing() * alongX.frequency(row);
  }

  /** The real parts, and then the imaginary ones. */
  private float[][] chirp(Rule rule, double curvature) {
    double[] paths = new double[rule.size()];
    Arrays.setAll(paths, i -> -curvature * Math.pow(rule.nodes()[i] - rule.centre(), 2) / 2);
    ComplexMatrix chirp = Phasors.ofPaths(paths, window.wavenumber());
    return new float[][] {
      Plain.rows(chirp.re(), paths.length, 1)[0], Plain.rows(chirp.im(), paths.length, 1)[0]
    };
  }

  private void load(int snapshot, float[][] chirpX, float[][] chirpY) {
    int nx = chirpX[0].length;
    for (int i = 0, row = snapshot * nx; i < nx; i++, row++) {
      FloatRows.multiply(
          new float[][] {samples.re[row], samples.im[row]},
          chirpY,
          chirpX[0][i],
          chirpX[1][i],
          re[i],
          im[i]);
    }
    for (int i = nx; i < re.length; i++) {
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

  /** The highest of a peak and of one row's real directions. */
  private Peak higher(Peak peak, int row, float[] sums) {
    double v = window.wavelength() / window.grid().y().spacing() * alongY.frequency(row);
    Peak best = peak;
    for (int column = 0; column < sums.length; column++) {
      if (sums[column] > best.gain) {
        double u = cosineX(visible[column]);
        best = u * u + v * v <= 1 ? new Peak(u, v, sums[column]) : best;
      }
    }
    return best;
  }
}
