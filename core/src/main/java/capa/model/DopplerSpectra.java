package capa.model;

import capa.matrix.ColumnFft;
import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The FFT along the pulses of each of an echo's channels and frequencies, in single precision. It
 * is the first step of a {@link RangeDopplerMap}. The channels are counted through all snapshots,
 * and are transformed in runs.
 */
public final class DopplerSpectra {
  /** Uneven pulses are rounded to a grid this many times finer than their mean interval. */
  private static final int UNEVEN_GRID = 4;

  /** A run has about this many columns. */
  private static final int COLUMNS = 1024;

  /** The rows that an FFT works on. The channel changes fastest along each. */
  @SuppressWarnings("ArrayRecordComponent")
  record Rows(float[][] re, float[][] im) {
    Rows(int rows, int columns) {
      this(new float[rows][columns], new float[rows][columns]);
    }

    /** Copies one column's real and imaginary parts from some rows. */
    void gather(int[] rows, int column, float[][] to) {
      float[] toRe = to[0];
      float[] toIm = to[1];
      for (int i = 0; i < rows.length; i++) {
        toRe[i] = re[rows[i]][column];
        toIm[i] = im[rows[i]][column];
      }
    }
  }

  final SignalModel model;

  /** The time from one input of the FFT to the next. */
  final double step;

  /** The input that each pulse is. */
  final int[] slots;

  final ColumnFft fft;

  /** The samples are multiplied by this, so that any echo fits single precision. */
  final double scale;

  /** The number of channels in a run. */
  final int run;

  /** The factor of each pulse and of each frequency. Their mean squares are 1. */
  private final double[] pulseTaper;

  private final double[] bandTaper;
  private List<Rows> kept = List.of();

  /**
   * The spectra of a model's echo.
   *
   * @param tapered whether to apply Hann's taper, which lowers the side lobes and keeps the noise's
   *     level
   */
  public DopplerSpectra(SignalModel model, boolean tapered) {
    this.model = model;
    Measurements data = model.data();
    pulseTaper = taper(data.times().pulseCount(), tapered);
    bandTaper = taper(data.frequencyCount(), tapered);
    double[] times = data.times().pulses();
    step = data.times().interval() / (RangeDopplerMap.isEven(times) ? 1 : UNEVEN_GRID);
    slots =
        Arrays.stream(times).mapToInt(time -> (int) Math.round((time - times[0]) / step)).toArray();
    fft = padded(slots[slots.length - 1] + 1);
    scale = 1 / Math.sqrt(data.energy() + Double.MIN_NORMAL);
    run = Math.max(1, Math.min(channels(), COLUMNS / data.frequencyCount()));
  }

  private static double[] taper(int count, boolean hann) {
    double[] factors = new double[count];
    Arrays.setAll(factors, i -> hann ? Math.pow(Math.sin(Math.PI * (i + 1) / (count + 1)), 2) : 1);
    RealVectors.scale(factors, Math.sqrt(count / RealVectors.dot(factors, factors)));
    return factors;
  }

  /** With two bins to a cell, a peak between two bins loses under 1 dB. */
  static ColumnFft padded(int count) {
    return new ColumnFft(2 * Integer.highestOneBit(2 * count - 1));
  }

  /** Transforms all runs now and holds them, for several maps of one echo. */
  public DopplerSpectra kept() {
    kept = IntStream.range(0, runs()).mapToObj(this::transformed).toList();
    return this;
  }

  private int channels() {
    return model.data().snapshots() * model.data().channels().count();
  }

  int runs() {
    return (channels() + run - 1) / run;
  }

  /** The last run may have fewer channels than the others. */
  int channelsIn(int index) {
    return Math.min(run, channels() - index * run);
  }

  /** The spectra of one run, with the columns of one frequency after another's. */
  Rows transformed(int index) {
    if (!kept.isEmpty()) {
      return kept.get(index);
    }
    Measurements data = model.data();
    Rows rows = new Rows(fft.length(), data.frequencyCount() * run);
    int each = data.channels().count();
    int[] starts =
        IntStream.range(index * run, index * run + channelsIn(index))
            .map(c -> c / each * slots.length * each + c % each)
            .toArray();
    for (int f = 0; f < data.frequencyCount(); f++) {
      load(data.samples().get(f), starts, f, rows);
    }
    fft.apply(rows.re, rows.im);
    return rows;
  }

  private void load(ComplexMatrix samples, int[] starts, int frequency, Rows rows) {
    double[] re = samples.re();
    double[] im = samples.im();
    for (int pulse = 0; pulse < slots.length; pulse++) {
      double factor = scale * bandTaper[frequency] * pulseTaper[pulse];
      float[] toRe = rows.re[slots[pulse]];
      float[] toIm = rows.im[slots[pulse]];
      int from = pulse * samples.columns();
      for (int c = 0, to = frequency * run; c < starts.length; c++) {
        toRe[to + c] += (float) (factor * re[from + starts[c]]);
        toIm[to + c] += (float) (factor * im[from + starts[c]]);
      }
    }
  }
}
