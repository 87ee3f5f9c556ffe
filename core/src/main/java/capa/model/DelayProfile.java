package capa.model;

import capa.kernel.MatchedFilter;
import capa.matrix.ComplexMatrix;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The matched filter's power as a function of the path's length, across a coherent band. */
public final class DelayProfile {
  /** Steps of this length in the metric of {@link Resolution} lose at most 3 % of a peak. */
  private static final double STEP = 0.35;

  /** This bounds the work where two frequencies nearly coincide, which makes the period huge. */
  private static final int MAX_STEPS = 40_000;

  private final double[] offsets;
  private final double step;
  private final double period;

  /** A maximum for one of some points: how much longer the path is, in metres, and the power. */
  public record Peak(int point, double growth, double power) {}

  public DelayProfile(Parameters parameters) {
    offsets = parameters.wavenumberOffsets().stream().mapToDouble(offset -> offset).toArray();
    step = STEP / Math.sqrt(Resolution.meanSquare(parameters.wavenumberOffsets()));
    double[] sorted = Arrays.stream(offsets).sorted().toArray();
    double gap =
        IntStream.range(1, sorted.length)
            .mapToDouble(i -> sorted[i] - sorted[i - 1])
            .min()
            .orElseThrow();
    period = Math.min(2 * Math.PI / gap, MAX_STEPS * step);
  }

  /** The unambiguous length of a path: that after which the profile of an even band repeats. */
  public double period() {
    return period;
  }

  /** The multiply-adds of one whole period. */
  public double cost() {
    return period / step * offsets.length;
  }

  /**
   * The maxima for each of some points, among the paths that differ from its own by up to its
   * reach.
   */
  public List<Peak> peaks(SignalModel model, List<Point> points, ToDoubleFunction<Point> reach) {
    List<MatchedFilter> filters = Beamformer.filters(model, points);
    List<Peak> peaks = new ArrayList<>();
    for (int point = 0; point < points.size(); point++) {
      double first = -Math.min(reach.applyAsDouble(points.get(point)), period / 2) - step;
      double[] power = profile(filters, point, first, (int) Math.ceil(-2 * first / step) + 1);
      for (int i = 0; i < power.length; i++) {
        // The ends count too, so that a span narrower than a peak still gives its best.
        if (power[i] >= power[Math.max(0, i - 1)]
            && power[i] >= power[Math.min(power.length - 1, i + 1)]) {
          peaks.add(new Peak(point, first + i * step, power[i]));
        }
      }
    }
    return peaks;
  }

  private double[] profile(List<MatchedFilter> filters, int point, double first, int count) {
    double[] re = new double[count];
    double[] im = new double[count];
    double energy = 0;
    for (int f = 0; f < offsets.length; f++) {
      energy += filters.get(f).energies()[point];
      Complex term =
          filters.get(f).outputs().get(0, point).times(Complex.polar(1, offsets[f] * first));
      Complex advance = Complex.polar(1, offsets[f] * step);
      double termRe = term.re();
      double termIm = term.im();
      for (int i = 0; i < count; i++) {
        re[i] += termRe;
        im[i] += termIm;
        double next = termRe * advance.re() - termIm * advance.im();
        termIm = termRe * advance.im() + termIm * advance.re();
        termRe = next;
      }
    }
    return new ComplexMatrix(1, count, re, im).times(1 / Math.sqrt(energy)).columnEnergies();
  }
}
