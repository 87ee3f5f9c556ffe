package capa.estimation;

import capa.bound.EchoGram;
import capa.bound.Projection;
import capa.kernel.Frame;
import capa.kernel.Source;
import capa.kernel.Sweep;
import capa.matrix.ComplexMatrix;
import capa.scenario.BasisKind;
import capa.scene.Point;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The concentrated likelihood of a recording. The residual is formed sample by sample, because ‖y‖²
 * − mᴴP⁻¹m loses every digit when the echo is far above the noise.
 *
 * @param transmitter ties the snapshots together; without it each has amplitudes of its own
 */
record Likelihood(Reception recording, @Nullable Transmitter transmitter) {
  /**
   * If correcting the amplitudes removes all but this share of the residual, the rest is too
   * inexact to use.
   */
  private static final double TRUSTED_SHARE = 1e-6;

  private static final int MOST_PASSES = 3;

  Optional<Fit> at(List<Point> positions) {
    return at(positions, new ComplexMatrix(recording.snapshots(), positions.size()));
  }

  /** The fit at these positions, from a guess of the amplitudes; empty if it is singular. */
  Optional<Fit> at(List<Point> positions, ComplexMatrix guess) {
    ComplexMatrix illumination = transmitter == null ? null : transmitter.illuminate(positions);
    ComplexMatrix unknowns = illumination == null ? guess : Transmitter.gains(illumination, guess);
    int rows = Frame.ROWS * positions.size();
    for (int pass = 1; ; pass++) {
      ComplexMatrix all = products(positions, amplitudes(illumination, unknowns));
      double before =
          IntStream.range(rows, all.rows()).mapToDouble(row -> all.get(row, row).re()).sum();
      ComplexMatrix receiveGram = all.block(0, rows, 0, rows);
      ComplexMatrix products = all.block(0, rows, rows, recording.snapshots()).transpose();
      if (illumination != null) {
        products = Transmitter.combine(illumination, products);
      }
      Projection projection =
          Projection.of(
              illumination == null ? receiveGram : EchoGram.of(receiveGram, illumination));
      int[] sets = IntStream.range(0, products.rows()).toArray();
      ComplexMatrix whitener = projection.values().matrix();
      ComplexMatrix explained =
          products.select(sets, Projection.valueRows(positions.size())).times(whitener.conjugate());
      unknowns = unknowns.plus(1, explained.times(whitener.transpose()));
      double energy = before - explained.normSquared();
      if (energy >= TRUSTED_SHARE * before || pass == MOST_PASSES) {
        ComplexMatrix slopes =
            products
                .select(sets, Projection.slopeRows(positions.size()))
                .plus(-1, explained.times(projection.coupling().conjugate()));
        ComplexMatrix found = unknowns;
        return projection
            .inverseInformation(found)
            .map(
                inverse ->
                    new Fit(
                        positions,
                        amplitudes(illumination, found),
                        found,
                        Math.max(0, energy),
                        receiveGram,
                        projection,
                        pull(found, slopes),
                        inverse.matrix()));
      }
    }
  }

  private static ComplexMatrix amplitudes(
      @Nullable ComplexMatrix illumination, ComplexMatrix unknowns) {
    return illumination == null ? unknowns : Transmitter.amplitudes(illumination, unknowns);
  }

  private static double[] pull(ComplexMatrix unknowns, ComplexMatrix slopes) {
    double[] pull = new double[slopes.columns()];
    for (int set = 0; set < slopes.rows(); set++) {
      for (int i = 0; i < pull.length; i++) {
        pull[i] += unknowns.get(set, i / 3).conjugate().times(slopes.get(set, i)).re();
      }
    }
    return pull;
  }

  /** The Gram matrix of the targets' rows followed by each snapshot's residual. */
  private ComplexMatrix products(List<Point> positions, ComplexMatrix amplitudes) {
    List<Source> sources = recording.sources(positions, BasisKind.DERIVATIVE);
    int rows = Source.rows(sources);
    int all = rows + recording.snapshots();
    ComplexMatrix negated = amplitudes.times(-1);
    return new Sweep(recording.grid(), all, Sweep.RESPONSE_COST * sources.size())
        .gram(
            all,
            tile -> {
              tile.respond(sources, 0);
              tile.load(recording.samples(), rows);
              for (int l = 0; l < negated.rows(); l++) {
                for (int n = 0; n < negated.columns(); n++) {
                  tile.addScaled(Frame.ROWS * n, negated.get(l, n), rows + l);
                }
              }
            });
  }
}
