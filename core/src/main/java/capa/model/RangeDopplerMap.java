package capa.model;

import capa.kernel.Phasors;
import capa.matrix.ColumnFft;
import capa.matrix.ComplexMatrix;
import capa.matrix.FloatRows;
import capa.model.DopplerSpectra.Rows;
import capa.parallel.Work;
import capa.scene.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The power of an echo against the rate at which its path grows, summed over the channels. It is an
 * FFT along the pulses, read at each frequency's own Doppler shift so that a target which walks
 * through range cells stays sharp. If an even band is coherent and its phases are known, a second
 * FFT along the frequencies separates the delays.
 */
public final class RangeDopplerMap {
  /** Values count as evenly spaced if they are off by less than this share of a step. */
  private static final double EVEN = 0.01;

  /** The rates are transformed in strips of at most this many, which stay in cache. */
  private static final int STRIP = 96;

  /** A strip fills whole vectors of this many floats. */
  private static final int LANES = 16;

  /** The rates cover at most this many periods of the Doppler shift. */
  public static final int MAX_PERIODS = 16;

  /** A local maximum of the power. */
  public record Maximum(RangeDopplerCell cell, double power) {}

  private final Measurements data;
  private final @Nullable ColumnFft overFrequencies;
  private final double[] rates;
  private final double pathStep;

  /** A row for each delay, in the FFT's order, and a column for each rate. */
  private final double[][] power;

  /** The map for the path rates within a span, in m/s. */
  public RangeDopplerMap(DopplerSpectra spectra, Interval span) {
    SignalModel model = spectra.model;
    data = model.data();
    Excitation excitation = model.excitation();
    boolean compressible =
        model.parameters().isCoherent()
            && excitation != null
            && (!model.hasCurrents() || excitation.isOrthogonal())
            && isEven(data.wavenumbers().stream().mapToDouble(k -> k).toArray());
    overFrequencies = compressible ? DopplerSpectra.padded(data.frequencyCount()) : null;
    double periods = Math.min(MAX_PERIODS, span.length() * spectra.step / data.wavelength());
    int count = (int) Math.ceil(periods * spectra.fft.length()) / 2 * 2 + 1;
    rates = IntStream.range(0, count).mapToDouble(i -> span.sample(i, count)).toArray();
    power = new double[overFrequencies == null ? 1 : overFrequencies.length()][count];
    pathStep = model.parameters().unambiguousPath() / power.length;
    int parts = (count + STRIP - 1) / STRIP;
    int width = (count + parts * LANES - 1) / (parts * LANES) * LANES;
    List<Strip> strips = new ArrayList<>();
    for (int first = 0; first < count; first += width) {
      strips.add(new Strip(spectra, first, width));
    }
    Rows byRate = new Rows(Math.max(power.length, data.frequencyCount()), width);
    for (int index = 0; index < spectra.runs(); index++) {
      Work.checkCancelled();
      Rows byPulse = spectra.transformed(index);
      for (Strip strip : strips) {
        for (int channel = 0; channel < spectra.channelsIn(index); channel++) {
          strip.add(byPulse, channel, spectra.run, byRate);
        }
      }
    }
    double gain = spectra.slots.length * (compressible ? data.frequencyCount() : 1.0);
    strips.forEach(strip -> strip.store(1 / (spectra.scale * spectra.scale * gain)));
  }

  static boolean isEven(double[] values) {
    double spacing = (values[values.length - 1] - values[0]) / Math.max(1, values.length - 1);
    return IntStream.range(0, values.length)
        .allMatch(i -> Math.abs(values[0] + i * spacing - values[i]) <= EVEN * Math.abs(spacing));
  }

  /** The power at some neighbouring rates, while it is being summed over the channels. */
  private final class Strip {
    private final int first;

    /** For each frequency and rate, the row of the first FFT. */
    private final int[][] rows;

    /** For each frequency, the cosines and sines that refer those values to the time 0. */
    private final float[][][] phases;

    private final float[][] sums;

    Strip(DopplerSpectra spectra, int first, int width) {
      this.first = first;
      int count = Math.min(width, rates.length - first);
      rows = new int[data.frequencyCount()][count];
      phases = new float[rows.length][2][width];
      sums = new float[power.length][width];
      double binWidth = 2 * Math.PI / spectra.fft.length();
      double middle = spectra.slots[spectra.slots.length - 1] / 2.0;
      double[] angles = new double[rows.length * count];
      for (int f = 0; f < rows.length; f++) {
        double wavenumber = data.wavenumbers().get(f);
        double start = wavenumber * (data.times().pulses()[0] + data.times().offset(f, 0));
        double binsPerRate = -wavenumber * spectra.step / binWidth;
        for (int i = 0; i < count; i++) {
          double rate = rates[first + i];
          double bin = Math.rint(binsPerRate * rate);
          rows[f][i] = spectra.fft.row((long) bin);
          angles[f * count + i] = start * rate + (bin - binsPerRate * rate) * binWidth * middle;
        }
      }
      ComplexMatrix all = Phasors.ofPaths(angles, -1);
      for (int f = 0; f < rows.length; f++) {
        for (int i = 0; i < count; i++) {
          phases[f][0][i] = (float) all.re()[f * count + i];
          phases[f][1][i] = (float) all.im()[f * count + i];
        }
      }
    }

    /** Adds one channel of a run, and overwrites {@code byRate} on the way. */
    void add(Rows byPulse, int channel, int run, Rows byRate) {
      float[][] re = byRate.re();
      float[][] im = byRate.im();
      float[][] values = new float[2][re[0].length];
      for (int row = 0; row < re.length; row++) {
        if (row < rows.length) {
          byPulse.gather(rows[row], row * run + channel, values);
          FloatRows.multiply(values, phases[row], 1, 0, re[row], im[row]);
        } else {
          Arrays.fill(re[row], 0);
          Arrays.fill(im[row], 0);
        }
      }
      if (overFrequencies != null) {
        overFrequencies.apply(re, im);
      }
      for (int row = 0; row < re.length; row++) {
        FloatRows.addPower(re[row], im[row], 1, sums[row % sums.length]);
      }
    }

    void store(double unit) {
      for (int row = 0; row < sums.length; row++) {
        for (int i = 0; i < rows[0].length; i++) {
          power[row][first + i] = unit * sums[row][i];
        }
      }
    }
  }

  /** The local maxima above a power, strongest first. A real echo's image is left out. */
  public List<Maximum> maxima(double least) {
    double[][] all = power();
    List<Maximum> maxima = new ArrayList<>();
    for (int row = 0, rows = ownRows(); row < rows; row++) {
      for (int column = 0; column < rates.length; column++) {
        if (all[row][column] > least && isMaximum(all, row, column)) {
          maxima.add(new Maximum(cell(row, column), all[row][column]));
        }
      }
    }
    maxima.sort(Comparator.comparingDouble(maximum -> -maximum.power));
    return maxima;
  }

  private static boolean isMaximum(double[][] power, int row, int column) {
    for (int i = 0; i < 9; i++) {
      double[] other = power[Math.floorMod(row + i / 3 - 1, power.length)];
      if (other[Math.max(0, Math.min(other.length - 1, column + i % 3 - 1))] > power[row][column]) {
        return false;
      }
    }
    return true;
  }

  /** How many of the rows hold paths of their own. The others of a real echo are their image. */
  public int ownRows() {
    return data.isReal() ? power.length / 2 : power.length;
  }

  /** How many channels, snapshots and unresolved frequencies are added in power. */
  public int terms() {
    return data.channels().count()
        * data.snapshots()
        * (overFrequencies == null ? data.frequencyCount() : 1);
  }

  /**
   * The power, with a row for each of the evenly spaced paths within one period of the band, and a
   * column for each rate.
   */
  public double[][] power() {
    ColumnFft fft = overFrequencies;
    long sign = fft != null && data.wavenumbers().get(1) < data.wavenumbers().get(0) ? 1 : -1;
    return IntStream.range(0, power.length)
        .mapToObj(row -> power[fft == null ? 0 : fft.row(sign * row)])
        .toArray(double[][]::new);
  }

  /** The place of an entry of {@link #power}. */
  public RangeDopplerCell cell(int row, int column) {
    return new RangeDopplerCell(row * pathStep, rates[column]);
  }

  /** The nearest row of {@link #power} to a path. */
  public int row(double path) {
    return Math.floorMod(Math.round(path / pathStep), power.length);
  }

  /** The nearest column to a rate, or to its alias if it is beyond them. */
  public int column(double rate) {
    int last = rates.length - 1;
    double within =
        Math.abs(rate) > rates[last] ? Math.IEEEremainder(rate, data.ratePeriod()) : rate;
    return (int)
        Math.max(
            0, Math.min(last, Math.rint(last * (within - rates[0]) / (rates[last] - rates[0]))));
  }

  /** The evenly spaced path rates, in m/s. */
  public double[] rates() {
    return rates;
  }

  /**
   * At each rate, the energy in the strongest delay. No target with that rate can explain much
   * more.
   */
  public double[] spectrum() {
    return IntStream.range(0, rates.length)
        .mapToDouble(i -> Arrays.stream(power).mapToDouble(row -> row[i]).max().orElseThrow())
        .toArray();
  }
}
