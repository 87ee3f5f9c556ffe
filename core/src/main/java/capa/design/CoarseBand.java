package capa.design;

import capa.manifold.Descent;
import capa.matrix.ComplexMatrix;
import capa.matrix.Whitening;
import capa.parallel.Work;
import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A start for a band of very many frequencies, by nested iteration. The best current changes slowly
 * with the frequency, so it is first found for a few of them, and their neighbours begin with the
 * same mixture of matched beams.
 */
final class CoarseBand {
  /** One frequency stands for this many. */
  private static final int DECIMATION = 16;

  /** Fewer frequencies could not do all that many do in place of snapshots. */
  private static final int MIN_KEPT = 64;

  /** Beams that are more nearly dependent than this would cancel at one frequency alone. */
  private static final double INDEPENDENT = 1e-4;

  private static final double TOLERANCE = 1e-5;

  private CoarseBand() {}

  /** The start, unless the band is too small for one or the paper's method is asked for. */
  static Optional<double[]> start(WhitenedProblem problem, Scenario scenario) {
    int count = problem.frequencyCount();
    int kept = count / DECIMATION;
    if (kept < MIN_KEPT || scenario.design().finish() == DesignOptions.Finish.NONE) {
      return Optional.empty();
    }
    WhitenedProblem coarse =
        new WhitenedProblem(
            problem.parameters(),
            problem.horizon(),
            IntStream.range(0, kept)
                .mapToObj(i -> problem.channels().get((2 * i + 1) * count / (2 * kept)))
                .toList());
    Descent descent = new Smgd(coarse, scenario).solveSampled(null, TOLERANCE);
    if (!Double.isFinite(descent.value())) {
      return Optional.empty();
    }
    List<ComplexMatrix> mixtures =
        Work.map(kept, true, i -> mixture(coarse.unpack(descent.point(), i), beams(coarse, i)));
    List<ComplexMatrix> parts =
        Work.map(count, true, f -> mixtures.get(f * kept / count).times(beams(problem, f)));
    return Optional.of(problem.pack(parts::get));
  }

  /** The matched beams as rows. Unlike the coordinates, they do not depend on the whitening. */
  private static ComplexMatrix beams(WhitenedProblem problem, int frequency) {
    return problem.channels().get(frequency).atMiddle().delivered().adjoint();
  }

  /** The least-squares fit of a current by the beams. */
  private static ComplexMatrix mixture(ComplexMatrix coordinates, ComplexMatrix beams) {
    ComplexMatrix columns = beams.adjoint();
    ComplexMatrix whitening = Whitening.of(beams.times(columns), INDEPENDENT).matrix();
    return coordinates.times(columns).times(whitening).times(whitening.adjoint());
  }
}
