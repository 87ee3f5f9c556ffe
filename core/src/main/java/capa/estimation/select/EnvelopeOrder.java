package capa.estimation.select;

import capa.estimation.fit.Fit;
import capa.estimation.fit.LevenbergMarquardt;
import capa.matrix.ComplexMatrix;
import capa.model.Envelope;
import capa.model.Measurements;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.model.SteeringVectors;
import capa.scenario.BasisKind;
import capa.scene.Complex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each target as much of an envelope as an information criterion allows. A score test of each
 * coefficient proposes an order, and the fit at that order must then lower the criterion.
 *
 * @param clutter the ratio of the local noise and clutter to the residual's variance
 */
public record EnvelopeOrder(LevenbergMarquardt solver, double clutter) {
  /** Noise gives a needless coefficient 1 on average, and a group of them rarely this much each. */
  public static final double TERM_PENALTY = 2.5;

  /** With this on top, noise gives a point an envelope less than once in a thousand fits. */
  private static final double ENVELOPE_PENALTY = 7;

  private static final int MAX_DEGREE = 6;

  /** A pattern is mostly within this degree. */
  private static final int SMOOTH_DEGREE = 4;

  private static final int MAX_SPECTRAL = 9;

  /** These limits bound a fit's time, which grows as their square or cube. */
  private static final int MAX_SPATIAL = 36;

  private static final int MAX_TERMS = 90;
  private static final int MAX_TABLE_ENTRIES = 4_000_000;

  /**
   * With fewer channels or frequencies than this to a polynomial, an envelope could imitate
   * anything.
   */
  private static final int CHANNELS_A_TERM = 6;

  private static final int FREQUENCIES_A_TERM = 3;

  /** An envelope for one target, and by how much it promises to lower the criterion. */
  private record Proposal(int target, @Nullable Envelope envelope, double benefit) {}

  private static double penalty(int terms) {
    return terms == 0 ? 0 : ENVELOPE_PENALTY + TERM_PENALTY * terms;
  }

  /** The complexity penalty of some targets' envelopes, in units of the noise. */
  public static double penalty(List<Scatterer> targets, boolean coherent) {
    return targets.stream()
        .map(Scatterer::envelope)
        .mapToDouble(envelope -> envelope == null ? 0 : penalty(envelope.termCount(coherent)))
        .sum();
  }

  /** The noise against which two fits are compared, which is that of the better. */
  double noise(Fit first, Fit second) {
    return clutter * Math.min(first.residual().variance(), second.residual().variance());
  }

  /** By how much the criterion prefers the first fit, in units of the noise. */
  double advantage(Fit first, Fit second) {
    boolean coherent = first.model().parameters().isCoherent();
    return (second.residualEnergy() - first.residualEnergy()) / noise(first, second)
        + penalty(second.targets(), coherent)
        - penalty(first.targets(), coherent);
  }

  /** The fit after envelopes have been grown or cut, one at a time, for as long as that pays. */
  public Fit select(Fit start) {
    Fit fit = start;
    for (int round = 0;
        round < 4 * start.targets().size() && !(fit.isOfPoints() && fit.residual().isNoise());
        round++) {
      Fit current = fit;
      Measurements residual = fit.model().plus(-1, fit.targets());
      Proposal best =
          Collections.max(
              IntStream.range(0, fit.targets().size())
                  .mapToObj(n -> propose(current, n, residual))
                  .toList(),
              Comparator.comparingDouble(Proposal::benefit));
      if (!(best.benefit > 0)) {
        break;
      }
      List<Scatterer> targets = new ArrayList<>(fit.targets());
      targets.set(best.target, targets.get(best.target).withEnvelope(best.envelope));
      fit = solver.refine(fit.model(), targets);
      if (!(advantage(fit, current) > 0)) {
        return current;
      }
    }
    return fit;
  }

  private Proposal propose(Fit fit, int n, Measurements residual) {
    Scatterer target = fit.targets().get(n);
    boolean coherent = fit.model().parameters().isCoherent();
    Envelope envelope =
        target.envelope() == null
            ? Envelope.constant(residual, target.position())
            : target.envelope();
    List<Integer> sizes = spatialSizes(envelope, residual.channels().count());
    int spectral =
        envelope
            .spectral()
            .size(Math.min(MAX_SPECTRAL - 1, (residual.frequencyCount() - 1) / FREQUENCIES_A_TERM));
    double[][] energies =
        termEnergies(
            target,
            envelope.resized(sizes.get(sizes.size() - 1), spectral),
            fit.model().of(residual));
    double noise = Math.max(clutter * fit.residual().variance(), clutterIn(energies, sizes));
    double present =
        worth(
            energies,
            envelope.coefficients().rows(),
            envelope.coefficients().columns(),
            coherent,
            noise);
    Proposal best = new Proposal(n, null, 0);
    for (int rows : sizes) {
      for (int columns = 1; columns <= spectral; columns++) {
        int terms = Envelope.termCount(rows, columns, coherent);
        double benefit = worth(energies, rows, columns, coherent, noise) - present;
        if (benefit > best.benefit
            && terms <= MAX_TERMS / Math.max(1, fit.targets().size() / 2.0)) {
          best = new Proposal(n, terms == 0 ? null : envelope.resized(rows, columns), benefit);
        }
      }
    }
    return best;
  }

  /** The number of spatial polynomials up to each degree that may be used. */
  private static List<Integer> spatialSizes(Envelope envelope, int channels) {
    int most =
        Math.min(MAX_SPATIAL, Math.min(MAX_TABLE_ENTRIES / channels, channels / CHANNELS_A_TERM));
    return envelope.spatial().sizes(MAX_DEGREE, Math.max(1, most));
  }

  /**
   * The clutter that the coefficients show. A smooth envelope has little in its highest degree, so
   * what that holds is in every other coefficient too.
   */
  private static double clutterIn(double[][] energies, List<Integer> sizes) {
    return sizes.size() <= SMOOTH_DEGREE
        ? 0
        : Arrays.stream(energies, sizes.get(sizes.size() - 2), energies.length)
            .flatMapToDouble(Arrays::stream)
            .average()
            .orElseThrow();
  }

  /** What the coefficients up to an order explain, less their penalty. */
  private static double worth(
      double[][] energies, int rows, int columns, boolean coherent, double noise) {
    int terms = Envelope.termCount(rows, columns, coherent);
    return IntStream.range(rows * columns - terms, rows * columns)
                .mapToDouble(i -> energies[i / columns][i % columns])
                .sum()
            / noise
        - penalty(terms);
  }

  /** The energy that each coefficient would explain, once it is corrected by its score. */
  private static double[][] termEnergies(Scatterer target, Envelope wide, SignalModel model) {
    Measurements residual = model.data();
    ComplexMatrix coefficients = wide.coefficients();
    SteeringVectors vectors =
        new SteeringVectors(model, List.of(target.withEnvelope(wide)), BasisKind.MATCHED);
    List<Measurements.Block> blocks = residual.blocks();
    List<ComplexMatrix> scores =
        residual.map(
            blocks.size(),
            b -> {
              ComplexMatrix amplitudes = vectors.amplitudes(blocks.get(b));
              return amplitudes
                  .adjoint()
                  .times(vectors.correlate(blocks.get(b), amplitudes.times(0), false).residual());
            });
    double[][] energies = new double[coefficients.rows()][coefficients.columns()];
    for (int p = 0; p < coefficients.rows(); p++) {
      for (int q = 0; q < coefficients.columns(); q++) {
        Complex corrected = coefficients.get(p, q);
        for (int b = 0; b < blocks.size(); b++) {
          double factor =
              wide.spectral().values(q)[blocks.get(b).frequency()] / target.pointEnergy();
          corrected = corrected.plus(scores.get(b).get(0, 1 + p).times(factor));
        }
        energies[p][q] = corrected.absSquared() * target.pointEnergy();
      }
    }
    return energies;
  }
}
