package capa.estimation;

import capa.bound.EchoGram;
import capa.bound.SchurComplement;
import capa.current.Excitation;
import capa.current.Illumination;
import capa.kernel.Frame;
import capa.kernel.NodePass;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.model.ParameterMap;
import capa.model.Parameters;
import capa.scenario.BasisKind;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best gains for targets at given places. The residual is formed sample by sample,
 * because ‖y‖² − mᴴP⁻¹m loses every digit when the echo is far above the noise.
 */
final class GainSolver {

  /**
   * If correcting the gains removes all but this share of the residual, the rest is too inexact to
   * use.
   */
  private static final double TRUSTED_SHARE = 1e-6;

  private static final int MAX_PASSES = 3;

  private final Reception reception;
  private final Parameters parameters;
  private final List<Placement> placements;
  private final List<Point> positions;
  private final List<Source> sources;
  private final ParameterMap layout;
  private final @Nullable Illumination illumination;
  private final int stride;

  /** The Gram matrix of the echo's rows, their products with the residual, and its energy. */
  private record Sums(ComplexMatrix gram, ComplexMatrix products, double energy) {
    Sums plus(Sums other) {
      return new Sums(
          gram.plus(1, other.gram), products.plus(1, other.products), energy + other.energy);
    }
  }

  GainSolver(Likelihood likelihood, List<Placement> placements) {
    this.placements = placements;
    reception = likelihood.reception();
    parameters = likelihood.parameters();
    positions = Placement.positions(placements);
    sources = reception.sources(0, positions, BasisKind.DERIVATIVE);
    layout = likelihood.layout(positions);
    Excitation excitation = likelihood.excitation();
    illumination =
        excitation == null
            ? null
            : excitation.within(positions, Likelihood.LIGHTING_TOLERANCE, "targets");
    stride = parameters.rows();
  }

  GainFit solve(int[] frequencies, IntFunction<ComplexMatrix> guess) {
    Illumination known = illumination;
    List<ComplexMatrix> lit =
        known == null
            ? List.of()
            : reception.map(frequencies.length, i -> lit(known, frequencies[i]));
    ComplexMatrix gains =
        known == null
            ? guess.apply(frequencies[0])
            : nearestGains(lit, i -> guess.apply(frequencies[i]));
    int[] valueRows = parameters.responseRows(positions.size());
    for (int pass = 1; ; pass++) {
      List<ComplexMatrix> amplitudes = amplitudes(lit, gains);
      Sums sums =
          reception
              .map(
                  frequencies.length,
                  i -> sums(frequencies[i], amplitudes.get(i), lit.isEmpty() ? null : lit.get(i)))
              .stream()
              .reduce(Sums::plus)
              .orElseThrow();
      SchurComplement projection = SchurComplement.of(sums.gram, parameters);
      int[] sets = IntStream.range(0, gains.rows()).toArray();
      ComplexMatrix whitener = projection.values().matrix();
      ComplexMatrix explained = sums.products.select(sets, valueRows).times(whitener.conjugate());
      gains = gains.plus(1, explained.times(whitener.transpose()));
      double energy = sums.energy - explained.normSquared();
      if (energy >= TRUSTED_SHARE * sums.energy || pass == MAX_PASSES) {
        ComplexMatrix slopes =
            sums.products
                .select(sets, parameters.derivativeRows(positions.size()))
                .plus(-1, explained.times(projection.coupling().conjugate()));
        return new GainFit(
            gains,
            amplitudes(lit, gains),
            Math.max(0, energy),
            sums.gram.select(valueRows, valueRows),
            projection,
            slopes);
      }
    }
  }

  /** h over the parameters' rows, turned by each target's delay. */
  private ComplexMatrix lit(Illumination known, int frequency) {
    ComplexMatrix lit =
        layout.illumination(frequency, known.at(frequency, positions, BasisKind.DERIVATIVE));
    for (int n = 0; parameters.hasDelay() && n < placements.size(); n++) {
      Complex turn =
          Complex.polar(
              1, -parameters.wavenumberOffsets().get(frequency) * placements.get(n).delay());
      for (int l = 0; l < lit.rows(); l++) {
        for (int column = stride * n; column < stride * (n + 1); column++) {
          lit.set(l, column, lit.get(l, column).times(turn));
        }
      }
    }
    return lit;
  }

  /** β at each frequency: the gains times h, or the gains themselves if h is not known. */
  private List<ComplexMatrix> amplitudes(List<ComplexMatrix> lit, ComplexMatrix gains) {
    return lit.isEmpty()
        ? List.of(gains)
        : lit.stream().map(h -> Excitation.amplitudes(h, gains)).toList();
  }

  /** The gains that come nearest to these amplitudes. */
  private ComplexMatrix nearestGains(
      List<ComplexMatrix> lit, IntFunction<ComplexMatrix> amplitudes) {
    ComplexMatrix gains = new ComplexMatrix(1, positions.size());
    double[] energies = new double[positions.size()];
    for (int i = 0; i < lit.size(); i++) {
      ComplexMatrix wanted = amplitudes.apply(i);
      for (int n = 0; n < energies.length; n++) {
        for (int l = 0; l < wanted.rows(); l++) {
          Complex h = lit.get(i).get(l, stride * n);
          gains.set(0, n, gains.get(0, n).plus(h.conjugate().times(wanted.get(l, n))));
          energies[n] += h.absSquared();
        }
      }
    }
    for (int n = 0; n < energies.length; n++) {
      gains.set(0, n, gains.get(0, n).times(energies[n] > 0 ? 1 / energies[n] : 0));
    }
    return gains;
  }

  private Sums sums(int frequency, ComplexMatrix amplitudes, @Nullable ComplexMatrix lit) {
    double wavenumber = reception.wavenumbers().get(frequency);
    List<Source> tuned = sources.stream().map(source -> source.at(wavenumber)).toList();
    int rows = Source.rows(tuned);
    int snapshots = reception.snapshots();
    ComplexMatrix negated = amplitudes.times(-1);
    long cost =
        NodePass.RESPONSE_COST * tuned.size()
            + NodePass.PRODUCT_COST * (rows * (rows / 2 + snapshots) + snapshots);
    List<ComplexMatrix> sums =
        new NodePass(reception.nodes(), rows + snapshots, cost)
            .sum(
                () ->
                    List.of(
                        new ComplexMatrix(rows, rows),
                        new ComplexMatrix(rows, snapshots),
                        new ComplexMatrix(1, 1)),
                (tile, sum) -> {
                  tile.fillResponse(tuned, 0);
                  tile.load(reception.samples().get(frequency), rows);
                  for (int l = 0; l < snapshots; l++) {
                    for (int n = 0; n < tuned.size(); n++) {
                      tile.addScaled(Frame.ROWS * n, negated.get(l, n), rows + l);
                    }
                    sum.get(2).re()[0] += tile.energy(rows + l);
                  }
                  tile.addGram(0, sum.get(0));
                  tile.addProducts(0, rows, sum.get(1));
                });
    sums.get(0).mirrorUpperTriangle();
    ComplexMatrix gram = layout.receiveGram(sums.get(0));
    ComplexMatrix products = layout.receiveColumns(sums.get(1).transpose());
    double energy = sums.get(2).re()[0];
    return lit == null
        ? new Sums(gram, products, energy)
        : new Sums(EchoGram.of(gram, lit, stride), combined(lit, products), energy);
  }

  /**
   * Turns each snapshot's products with the receive rows into one row of products with the echo's.
   */
  private ComplexMatrix combined(ComplexMatrix lit, ComplexMatrix products) {
    ComplexMatrix combined = new ComplexMatrix(1, products.columns());
    for (int row = 0; row < products.columns(); row++) {
      int value = row - row % stride;
      Complex sum = new Complex(0, 0);
      for (int l = 0; l < products.rows(); l++) {
        sum = sum.plus(lit.get(l, value).conjugate().times(products.get(l, row)));
        if (row != value) {
          sum = sum.plus(lit.get(l, row).conjugate().times(products.get(l, value)));
        }
      }
      combined.set(0, row, sum);
    }
    return combined;
  }
}
