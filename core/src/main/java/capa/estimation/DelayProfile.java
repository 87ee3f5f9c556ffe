package capa.estimation;

import capa.kernel.MatchedFilter;
import capa.matrix.ComplexMatrix;
import capa.model.Parameters;
import capa.scene.Complex;
import capa.scene.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The energy that a target explains as its path grows, across a coherent band. */
final class DelayProfile {

  /** Steps of this length in the measure of {@link Resolution} lose at most 3 % of a peak. */
  private static final double STEP = 0.35;

  /** Bounds the work where two frequencies nearly coincide, and the period is huge. */
  private static final int MAX_STEPS = 40_000;

  private final double[] offsets;
  private final double step;
  private final double period;

  /** A growth of the path in metres, and the energy explained there. */
  record Peak(double growth, double gain) {}

  DelayProfile(Parameters parameters) {
    offsets = parameters.wavenumberOffsets().stream().mapToDouble(offset -> offset).toArray();
    step = STEP / Math.sqrt(Resolution.variance(parameters));
    double[] sorted = Arrays.stream(offsets).sorted().toArray();
    double gap =
        IntStream.range(1, sorted.length)
            .mapToDouble(i -> sorted[i] - sorted[i - 1])
            .min()
            .orElseThrow();
    period = Math.min(2 * Math.PI / gap, MAX_STEPS * step);
  }

  /** The growth after which the profile of evenly spaced frequencies repeats. */
  double period() {
    return period;
  }

  /** The multiply-adds of one whole period. */
  double cost() {
    return period / step * offsets.length;
  }

  /**
   * The maxima for one point of some matches, within a span of growths and within half a period.
   */
  List<Peak> peaks(List<MatchedFilter> matches, int point, Interval span) {
    double first = Math.max(span.min(), -period / 2) - step;
    int count = (int) Math.ceil((Math.min(span.max(), period / 2) - first) / step) + 2;
    double[] re = new double[count];
    double[] im = new double[count];
    double norm = 0;
    for (int f = 0; f < offsets.length; f++) {
      norm += matches.get(f).energies()[point];
      Complex term =
          matches.get(f).outputs().get(0, point).times(Complex.polar(1, offsets[f] * first));
      Complex turn = Complex.polar(1, offsets[f] * step);
      double termRe = term.re();
      double termIm = term.im();
      for (int i = 0; i < count; i++) {
        re[i] += termRe;
        im[i] += termIm;
        double turned = termRe * turn.re() - termIm * turn.im();
        termIm = termRe * turn.im() + termIm * turn.re();
        termRe = turned;
      }
    }
    double[] gains =
        new ComplexMatrix(1, count, re, im).times(1 / Math.sqrt(norm)).columnEnergies();
    // The ends count too, so that a span narrower than a peak still gives its best.
    return IntStream.range(0, count)
        .filter(
            i ->
                gains[i] >= gains[Math.max(0, i - 1)]
                    && gains[i] >= gains[Math.min(count - 1, i + 1)])
        .mapToObj(i -> new Peak(first + i * step, gains[i]))
        .toList();
  }
}
