package capa.model;

import capa.kernel.Phasors;
import capa.matrix.ComplexMatrix;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The cells of range and Doppler that an even, coherent band and a train of pulses resolve, and the
 * <em>window</em> of an echo round a few of them.
 *
 * <p>Once the phase of a window's middle is divided out, the echoes in it are smooth in frequency
 * and in time. A {@link DiscreteGaussRule} along each axis then condenses the samples into a few
 * hundred. These obey the same signal model and hold the same information about those echoes, so
 * any fit can use them in place of the whole.
 */
public final class RangeDopplerGrid {
  /** A window reaches this many cells beyond its targets, so that a fit may move them. */
  private static final double MARGIN = 1.25;

  /** An echo d cells from the middle needs π d nodes, and this many more for an error of 1 %. */
  private static final int SPARE_NODES = 3;

  /** Fewer frequencies have too few range cells to tell noise from clutter. */
  private static final int MIN_FREQUENCIES = 16;

  /** A board's leakage and its cover's echo come from within this many wavelengths. */
  private static final double LEAKAGE_WAVELENGTHS = 50;

  /** Whatever the band, they are taken to reach from one to this many range cells. */
  private static final double MAX_LEAKAGE_CELLS = 3;

  private final SignalModel model;
  private final double[] wavenumbers;
  private final Map<Integer, DiscreteGaussRule> overFrequencies = new HashMap<>();
  private final Map<Integer, DiscreteGaussRule> overPulses = new HashMap<>();
  private final double antennaSpan;
  private final double pathCell;
  private final double ratePeriod;
  private final double rateCell;

  public RangeDopplerGrid(SignalModel model) {
    this.model = model;
    wavenumbers = model.data().wavenumbers().stream().mapToDouble(k -> k).toArray();
    List<Point> antennas = model.data().channels().ends().stream().flatMap(List::stream).toList();
    Point centre = model.rx().centre();
    antennaSpan = 2 * antennas.stream().mapToDouble(centre::distanceTo).max().orElseThrow();
    pathCell = model.parameters().unambiguousPath() / wavenumbers.length;
    ratePeriod = model.data().ratePeriod();
    rateCell = ratePeriod / model.data().times().pulseCount();
  }

  /**
   * Whether the echo is that of a small radar: its band is even and coherent, and its transmitters
   * and receivers all lie within so many range cells.
   */
  public boolean isCompact(double cells) {
    return model.parameters().coherence() == Coherence.FULL
        && model.data().channels().tx() != null
        && wavenumbers.length >= MIN_FREQUENCIES
        && RangeDopplerMap.isEven(wavenumbers)
        && antennaSpan <= cells * pathCell();
  }

  /** The change of path, in metres, that turns the phase by one cycle across the band. */
  public double pathCell() {
    return pathCell;
  }

  /** The change of path rate, in m/s, that does so over the pulses. */
  public double rateCell() {
    return rateCell;
  }

  /** How many range cells a board's own leakage is taken to reach. */
  public double leakageCells() {
    double cells = 2 * LEAKAGE_WAVELENGTHS * model.data().wavelength() / pathCell;
    return Math.max(1, Math.min(MAX_LEAKAGE_CELLS, cells));
  }

  /** How many range cells a place is from the antennas, or from an alias of them. */
  public double fromAntennas(RangeDopplerCell cell) {
    return Math.abs(Math.IEEEremainder(cell.path() / pathCell, wavenumbers.length));
  }

  /** How many Doppler cells a place is from the static clutter, or from an alias of it. */
  public double fromStatic(RangeDopplerCell cell) {
    return Math.abs(Math.IEEEremainder(cell.rate(), ratePeriod)) / rateCell;
  }

  /** The distance between two places, in cells along the axis on which it is greater. */
  public double between(RangeDopplerCell first, RangeDopplerCell second) {
    return Math.max(
        Math.abs(first.path() - second.path()) / pathCell(),
        Math.abs(first.rate() - second.rate()) / rateCell());
  }

  /** The model of an echo's window round some targets and further places. */
  public SignalModel window(
      Measurements echo, List<Scatterer> targets, List<RangeDopplerCell> further) {
    DoubleSummaryStatistics paths = new DoubleSummaryStatistics();
    DoubleSummaryStatistics rates = new DoubleSummaryStatistics();
    List<RangeDopplerCell> cells = new ArrayList<>(further);
    for (Scatterer target : targets) {
      double path = RangeDopplerCell.of(model, target).path();
      // A target that passes close by changes its Doppler shift during the pulses.
      for (double time : new double[] {-echo.times().reach(), echo.times().reach()}) {
        Scatterer then = Scatterer.at(target.positionAt(time)).movingAs(target);
        cells.add(new RangeDopplerCell(path, model.pathRate(then)));
      }
    }
    for (RangeDopplerCell cell : cells) {
      paths.accept(cell.path());
      rates.accept(cell.rate());
    }
    double rateReach = (rates.getMax() - rates.getMin()) / 2;
    double pathReach =
        (paths.getMax() - paths.getMin() + antennaSpan) / 2 + rateReach * echo.times().reach();
    return condensed(
        echo,
        new RangeDopplerCell(
            (paths.getMin() + paths.getMax()) / 2, (rates.getMin() + rates.getMax()) / 2),
        overFrequencies.computeIfAbsent(
            nodes(pathReach / pathCell()), size -> DiscreteGaussRule.of(wavenumbers, size)),
        overPulses.computeIfAbsent(
            nodes(rateReach / rateCell()),
            size -> DiscreteGaussRule.of(echo.times().pulses(), size)));
  }

  private static int nodes(double cells) {
    return (int) Math.round(Math.PI * (Math.min(cells, 1e3) + MARGIN)) + SPARE_NODES;
  }

  private SignalModel condensed(
      Measurements echo, RangeDopplerCell middle, DiscreteGaussRule band, DiscreteGaussRule train) {
    SampleTimes all = echo.times();
    SampleTimes times =
        new SampleTimes(
            train.atNodes(all.pulses()),
            all.snapshots(),
            all.channels(),
            band.atNodes(all.frequencies()));
    int channels = echo.channels().count();
    int width = all.pulseCount() * channels;
    double[][] re = new double[band.size()][width];
    double[][] im = new double[band.size()][width];
    ComplexMatrix removed = phases(middle, all, wavenumbers, -1);
    ComplexMatrix first = new ComplexMatrix(all.pulseCount(), channels);
    ComplexMatrix second = new ComplexMatrix(all.pulseCount(), channels);
    // The sums do not fit the first cache, so each pass over them adds two frequencies.
    for (int f = 0; f < wavenumbers.length; f += 2) {
      int next = Math.min(f + 1, wavenumbers.length - 1);
      turn(echo.samples().get(f), removed, f, first);
      turn(echo.samples().get(next), removed, next, second);
      for (int node = 0; node < band.size(); node++) {
        double[] row = band.rows()[node];
        double factor = next > f ? row[next] : 0;
        addTwo(re[node], row[f], first.re(), factor, second.re());
        addTwo(im[node], row[f], first.im(), factor, second.im());
      }
    }
    ComplexMatrix alongPulses = new ComplexMatrix(train.size(), all.pulseCount());
    for (int node = 0; node < train.size(); node++) {
      System.arraycopy(
          train.rows()[node], 0, alongPulses.re(), node * all.pulseCount(), all.pulseCount());
    }
    double[] nodes = band.atNodes(wavenumbers);
    ComplexMatrix restored = phases(middle, times, nodes, 1);
    List<ComplexMatrix> samples = new ArrayList<>();
    List<double[]> weights = new ArrayList<>();
    for (int node = 0; node < nodes.length; node++) {
      ComplexMatrix part =
          alongPulses.times(new ComplexMatrix(all.pulseCount(), channels, re[node], im[node]));
      turn(part, restored, node, part);
      samples.add(part);
      for (double rootWeight : train.rootWeights()) {
        double[] row = new double[channels];
        Arrays.fill(row, rootWeight * band.rootWeights()[node]);
        weights.add(row);
      }
    }
    Measurements window =
        new Measurements(
            echo.channels(),
            Arrays.stream(nodes).boxed().toList(),
            times,
            samples,
            withoutDeadChannels(echo, weights),
            echo.noise(),
            true);
    return new SignalModel(
        window,
        window.parameters(model.parameters().known(), Coherence.FULL).moving(false),
        model.excitation());
  }

  private static void addTwo(double[] sums, double a, double[] first, double b, double[] second) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += a * first[i] + b * second[i];
    }
  }

  /** Scattered missing samples count as present. They are 0 in a residual, so they bias no fit. */
  private static List<double[]> withoutDeadChannels(Measurements echo, List<double[]> weights) {
    for (int c = 0; !echo.weights().isEmpty() && c < echo.channels().count(); c++) {
      int channel = c;
      if (echo.weights().stream().allMatch(row -> row[channel] == 0)) {
        weights.forEach(row -> row[channel] = 0);
      }
    }
    return weights;
  }

  /** The phase of a place's echo or its conjugate, in each pulse of each frequency in turn. */
  private static ComplexMatrix phases(
      RangeDopplerCell cell, SampleTimes times, double[] wavenumbers, int sign) {
    double[] pulses = times.pulses();
    double[] angles = new double[wavenumbers.length * pulses.length];
    for (int f = 0; f < wavenumbers.length; f++) {
      double start = cell.path() + cell.rate() * times.offset(f, 0);
      for (int pulse = 0; pulse < pulses.length; pulse++) {
        angles[f * pulses.length + pulse] = wavenumbers[f] * (start + cell.rate() * pulses[pulse]);
      }
    }
    return Phasors.ofPaths(angles, sign);
  }

  /** Writes each row of a matrix times its own phase into another, which may be the same. */
  private static void turn(
      ComplexMatrix from, ComplexMatrix phases, int frequency, ComplexMatrix to) {
    double[] re = from.re();
    double[] im = from.im();
    double[] toRe = to.re();
    double[] toIm = to.im();
    for (int row = 0, i = 0; row < from.rows(); row++) {
      double cos = phases.re()[frequency * from.rows() + row];
      double sin = phases.im()[frequency * from.rows() + row];
      for (int end = i + from.columns(); i < end; i++) {
        double turned = re[i] * cos - im[i] * sin;
        toIm[i] = re[i] * sin + im[i] * cos;
        toRe[i] = turned;
      }
    }
  }

  /** Fitted targets with their gains, for a model that has other frequencies. */
  public static List<Scatterer> in(SignalModel other, List<Scatterer> targets) {
    int count = other.data().frequencyCount();
    List<Scatterer> moved = new ArrayList<>();
    for (Scatterer target : targets) {
      List<Complex> gains = Collections.nCopies(count, target.amplitudes().get(0, 0));
      moved.add(target.withAmplitudes(ComplexMatrix.ofRows(count, gains), target.energy()));
    }
    return moved;
  }
}
