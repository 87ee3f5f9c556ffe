package capa.estimation.detect;

import capa.matrix.ColumnFft;
import capa.matrix.ComplexMatrix;
import capa.matrix.FloatRows;
import capa.model.Chirp;
import capa.parallel.Work;
import capa.quadrature.Grid;
import capa.quadrature.Rule;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Dechirps an even grid's samples: it removes a trial curvature, which turns the search over all
 * directions into one 2-D FFT.
 */
final class DechirpFft {
  private final Window window;
  private final ColumnFft alongX;
  private final ColumnFft alongY;

  /**
   * The rows of the first transform that are real directions; fine cells give many that are not.
   */
  private final int[] visible;

  private final float[][] re;
  private final float[][] im;
  private final float[][] transposedRe;
  private final float[][] transposedIm;
  private final float[][] powers;
  private final Input input;

  /**
   * A maximum over directions.
   *
   * @param u the direction cosine along x, of the alias nearest to broadside
   * @param power the energy that a plane wave from there explains
   */
  record Maximum(double u, double v, double power) {}

  /** A window's samples in single precision, scaled to unit energy so that any echo fits. */
  @SuppressWarnings("ArrayRecordComponent")
  record Input(Window window, double energy, float[][] re, float[][] im) {
    static Input of(Window window) {
      double energy = window.samples().normSquared();
      double scale = energy > 0 ? 1 / Math.sqrt(energy) : 0;
      int ny = window.grid().y().size();
      return new Input(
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
  DechirpFft(Input input, double padding) {
    this.input = input;
    window = input.window;
    int ny = window.grid().y().size();
    alongX = new ColumnFft(powerOfTwo(padding * window.grid().x().size()));
    alongY = new ColumnFft(powerOfTwo(padding * ny));
    re = new float[alongX.length()][ny];
    im = new float[alongX.length()][ny];
    int[] rows =
        IntStream.range(0, alongX.length()).filter(row -> Math.abs(cosineX(row)) <= 1).toArray();
    // Repeats of row 0 make up a multiple of four, for the transposition.
    visible = Arrays.copyOf(rows, (rows.length + 3) / 4 * 4);
    transposedRe = new float[alongY.length()][visible.length];
    transposedIm = new float[alongY.length()][visible.length];
    powers = new float[window.snapshots() > 1 ? alongY.length() : 1][visible.length];
  }

  private static int powerOfTwo(double least) {
    return 2 * Integer.highestOneBit((int) Math.ceil(least) - 1);
  }

  /**
   * The strongest direction once the path differences (curvatureX · x² + curvatureY · y²) / 2 are
   * removed.
   */
  Maximum strongest(double curvatureX, double curvatureY) {
    Work.checkCancelled();
    Grid grid = window.grid();
    float[][] chirpX = chirp(grid.x(), curvatureX);
    float[][] chirpY = chirp(grid.y(), curvatureY);
    Maximum best = new Maximum(0, 0, 0);
    for (int snapshot = 0; snapshot < window.snapshots(); snapshot++) {
      load(snapshot, chirpX, chirpY);
      alongX.apply(re, im);
      transpose(re, transposedRe);
      transpose(im, transposedIm);
      alongY.apply(transposedRe, transposedIm);
      for (int row = 0; row < transposedRe.length; row++) {
        float[] sums = powers[row % powers.length];
        float highest =
            FloatRows.addPower(transposedRe[row], transposedIm[row], snapshot == 0 ? 0 : 1, sums);
        best =
            snapshot == window.snapshots() - 1 && highest > best.power
                ? higher(best, row, sums)
                : best;
      }
    }
    return new Maximum(best.u, best.v, best.power * input.energy / grid.count());
  }

  private double cosineX(int row) {
    return window.wavelength() / window.grid().x().spacing() * alongX.frequency(row);
  }

  /** The real parts, and then the imaginary ones. */
  private float[][] chirp(Rule rule, double curvature) {
    ComplexMatrix chirp = Chirp.removing(curvature, rule, window.wavelength());
    return new float[][] {
      Input.rows(chirp.re(), rule.size(), 1)[0], Input.rows(chirp.im(), rule.size(), 1)[0]
    };
  }

  private void load(int snapshot, float[][] chirpX, float[][] chirpY) {
    int nx = chirpX[0].length;
    for (int i = 0, row = snapshot * nx; i < nx; i++, row++) {
      FloatRows.multiply(
          new float[][] {input.re[row], input.im[row]},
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

  /** The highest of a highest and of one row's real directions. */
  private Maximum higher(Maximum highest, int row, float[] sums) {
    double v = window.wavelength() / window.grid().y().spacing() * alongY.frequency(row);
    Maximum best = highest;
    for (int column = 0; column < sums.length; column++) {
      if (sums[column] > best.power) {
        double u = cosineX(visible[column]);
        best = u * u + v * v <= 1 ? new Maximum(u, v, sums[column]) : best;
      }
    }
    return best;
  }
}
