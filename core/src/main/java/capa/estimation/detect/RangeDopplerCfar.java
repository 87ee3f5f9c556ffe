package capa.estimation.detect;

import capa.model.DopplerSpectra;
import capa.model.RangeDopplerCell;
import capa.model.RangeDopplerGrid;
import capa.model.RangeDopplerMap;
import capa.model.SignalModel;
import capa.scene.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.hipparchus.util.KthSelector;

/**
 * The tapered range-Doppler map of an echo, with ordered-statistic CFAR detection in it (Rohling,
 * 1983). A <em>level</em> is the variance of the white noise that would give the same power.
 */
public final class RangeDopplerCfar {
  /** Under Hann's taper along both axes, a target's peak is this share of its energy. */
  private static final double TAPER_LOSS = 4.0 / 9;

  /** Noise alone gives about this many peaks that are worth a fit. */
  private static final double NOISE_PEAKS = 0.3;

  /** The reference cells for clutter reach this many range cells to each side. */
  private static final int WINDOW = 16;

  /** A peak must be this many times the clutter's level, which is 10 dB. */
  private static final double ABOVE_CLUTTER = 10;

  /** A reference's level counts if it is this many standard deviations above the noise. */
  private static final double SIGNIFICANT = 5;

  /** A few thousand cells give the noise to 1 %. */
  private static final int NOISE_CELLS = 4096;

  /** With fewer pulses, the targets themselves fill the Doppler cells of their range. */
  private static final int MIN_PULSES = 16;

  /** Other peaks within this many times a stronger one's side lobes wait for the next map. */
  private static final double SIDE_LOBE_MARGIN = 4;

  private final RangeDopplerGrid grid;
  private final RangeDopplerMap map;

  /** A row for each path and a column for each rate. */
  private final double[][] power;

  private final int rows;
  private final int pulses;
  private final GammaDistribution noisePower;
  private final double median;
  private final double noise;

  /**
   * The map for some path rates.
   *
   * @param leastNoise rounding and the dynamic range hide whatever is below this
   */
  public RangeDopplerCfar(
      SignalModel echo, RangeDopplerGrid grid, Interval rates, double leastNoise) {
    this.grid = grid;
    map = new RangeDopplerMap(new DopplerSpectra(echo, true), rates);
    power = map.power();
    rows = map.ownRows();
    pulses = echo.data().times().pulseCount();
    noisePower = new GammaDistribution(map.terms(), 1);
    // This is the median of a gamma distribution, by the formula of Wilson and Hilferty.
    median = map.terms() * Math.pow(1 - 1.0 / (9 * map.terms()), 3);
    int columns = map.rates().length;
    int step = rows * columns / NOISE_CELLS | 1;
    noise =
        Math.max(
            leastNoise,
            level(rows * columns / step, i -> power[i * step / columns][i * step % columns], 0.5));
  }

  private double level(int count, IntToDoubleFunction cell, double rank) {
    double[] values = new double[count];
    Arrays.setAll(values, cell);
    return new KthSelector().select(values, null, (int) (rank * count)) / median;
  }

  /** The variance of the samples' noise, from the median of the whole map. */
  public double noise() {
    return noise;
  }

  /** The number of independent values behind {@link #noise}, which the taper and a median cut. */
  public double freedom() {
    return Math.min(NOISE_CELLS, rows * pulses / 4.0) * map.terms() / 2;
  }

  /**
   * Whether a level that was measured in so many cells is more than the noise, or else the noise.
   */
  private double raised(double level, double cells) {
    return level > noise * (1 + SIGNIFICANT / Math.sqrt(cells / 2 * map.terms())) ? level : noise;
  }

  /** The noise at a place's range, which a receiver's filters and phase noise can raise. */
  public double noiseAt(RangeDopplerCell cell) {
    double[] row = power[map.row(cell.path())];
    return pulses < MIN_PULSES ? noise : raised(level(row.length, i -> row[i], 0.5), pulses);
  }

  /** The level of the clutter at a place's Doppler shift: round its range, or at all ranges. */
  public double clutterAt(RangeDopplerCell cell) {
    return clutterAt(cell, 0.5);
  }

  private double clutterAt(RangeDopplerCell cell, double localRank) {
    int column = map.column(cell.rate());
    int reach = Math.min(rows / 2, map.row(WINDOW * grid.pathCell() / 2) * 2);
    int first = Math.max(0, Math.min(rows - 2 * reach, map.row(cell.path()) - reach));
    double local = level(2 * reach, i -> power[first + i][column], localRank);
    double everywhere = level(rows, i -> power[i][column], localRank);
    return raised(Math.max(local, everywhere), Math.min(rows / 2.0, 2 * WINDOW));
  }

  /** Whether a peak stands out from the clutter round it. */
  public boolean standsOut(RangeDopplerCell peak) {
    return standsOut(powerAt(peak) / TAPER_LOSS, clutterAt(peak));
  }

  /** Whether an echo with this energy stands out from clutter of a level. */
  public boolean standsOut(double energy, double clutter) {
    return TAPER_LOSS * energy > ABOVE_CLUTTER * map.terms() * (clutter - noise);
  }

  /**
   * The level in a place's own cell, where a fit has left so many complex values; 0 if noise
   * explains it.
   */
  public double misfitAt(RangeDopplerCell cell, double freedom) {
    double left = powerAt(cell);
    return noisePower.cumulativeProbability(left / noiseAt(cell)) < 1 - 1e-3
        ? 0
        : left / TAPER_LOSS / Math.max(1, freedom);
  }

  /** The power, with a row for each path up to {@link #longestPath} and a column for each rate. */
  public double[][] power() {
    return Arrays.copyOf(power, rows);
  }

  public double longestPath() {
    return map.cell(rows - 1, 0).path();
  }

  public double powerAt(RangeDopplerCell cell) {
    return power[map.row(cell.path())][map.column(cell.rate())];
  }

  /** The power from which a peak is worth a fit. */
  public double leastPeak() {
    return noise * quantile();
  }

  private double quantile() {
    return noisePower.inverseCumulativeProbability(1 - NOISE_PEAKS / (rows * pulses));
  }

  /** The peaks that are worth a fit, strongest first. Their paths are within one period. */
  public List<RangeDopplerCell> peaks() {
    double quantile = quantile();
    List<RangeDopplerCell> peaks = new ArrayList<>();
    for (RangeDopplerMap.Maximum maximum : map.maxima(quantile * noise)) {
      RangeDopplerCell cell = maximum.cell();
      double own = maximum.power();
      // Targets that crowd together fill the reference cells, so the lower quartile is taken here.
      if (peaks.stream().allMatch(other -> own > powerAt(other) * sideLobe(other, cell))
          && own > quantile * noiseAt(cell)
          && standsOut(own / TAPER_LOSS, clutterAt(cell, 0.25))) {
        peaks.add(cell);
      }
    }
    return peaks;
  }

  private double sideLobe(RangeDopplerCell peak, RangeDopplerCell cell) {
    double rowsApart = Math.abs(map.row(peak.path()) - map.row(cell.path()));
    double path = Math.min(rowsApart, power.length - rowsApart) * map.cell(1, 0).path();
    double rate = Math.abs(peak.rate() - cell.rate()) / grid.rateCell();
    return SIDE_LOBE_MARGIN
        * sideLobe(path / grid.pathCell())
        * sideLobe(Math.min(rate, Math.abs(pulses - rate)));
  }

  /** The envelope of the side lobes of Hann's taper, in power, so many cells from its peak. */
  private static double sideLobe(double cells) {
    return cells < 1.4 ? 1 : Math.pow(Math.PI * cells * (cells * cells - 1), -2);
  }
}
