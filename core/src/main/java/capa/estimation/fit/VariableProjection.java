package capa.estimation.fit;

import capa.bound.EchoGram;
import capa.bound.SchurComplement;
import capa.matrix.ComplexMatrix;
import capa.model.Excitation;
import capa.model.Measurements;
import capa.model.ParameterMap;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.model.SteeringVectors;
import capa.model.SteeringVectors.Products;
import capa.model.TargetIllumination;
import capa.scenario.BasisKind;
import capa.scene.Complex;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves for the gains of targets at given places, and projects them out of the Gauss-Newton
 * equations of all other unknowns. This is the variable projection of Golub and Pereyra (1973),
 * with Kaufman's (1975) Jacobian.
 */
final class VariableProjection {
  /**
   * If correcting the gains leaves under this share of the residual, the rest is mostly rounding.
   */
  private static final double TRUSTED_SHARE = 1e-6;

  private static final int MAX_PASSES = 3;

  /** Sums are split into at most this many runs, so they do not depend on the number of cores. */
  private static final int MAX_RUNS = 8;

  private final SignalModel model;
  private final List<Scatterer> targets;
  private final Unknowns unknowns;
  private final SteeringVectors vectors;

  /**
   * Absent if the steering vectors are those of moving targets, which are in the unknowns already.
   */
  private final @Nullable ParameterMap map;

  private final @Nullable TargetIllumination illumination;

  /** Each target's amplitudes, which the groups of samples fill in. */
  private final List<ComplexMatrix> amplitudes;

  VariableProjection(SignalModel model, List<Scatterer> targets) {
    this.model = model;
    this.targets = targets;
    Measurements data = model.data();
    unknowns = new Unknowns(model.parameters(), targets);
    vectors = new SteeringVectors(model, targets, BasisKind.DERIVATIVE);
    map = model.isTimed() ? null : model.parameterMap(Scatterer.positions(targets));
    Excitation excitation = model.excitation();
    illumination =
        excitation == null || model.isTimed()
            ? null
            : new TargetIllumination(model, excitation, targets);
    amplitudes =
        targets.stream()
            .map(target -> new ComplexMatrix(data.frequencyCount(), data.snapshots()))
            .toList();
  }

  Fit evaluate() {
    List<List<Measurements.Block>> groups = model.gainGroups();
    NormalEquations equations =
        inRuns(
            groups.size(),
            (from, to) -> {
              NormalEquations sum = new NormalEquations(unknowns, targets.size());
              for (int group = from; group < to; group++) {
                solve(groups.get(group), group == groups.size() / 2, sum);
              }
              return sum;
            },
            NormalEquations::add);
    List<Scatterer> fitted =
        IntStream.range(0, targets.size())
            .mapToObj(
                n -> targets.get(n).withAmplitudes(amplitudes.get(n), equations.echoEnergy(n)))
            .toList();
    return new Fit(model, fitted, equations);
  }

  private <T> T inRuns(int count, BiFunction<Integer, Integer, T> run, BinaryOperator<T> sum) {
    int runs = Math.min(count, MAX_RUNS);
    return model.data().map(runs, i -> run.apply(count * i / runs, count * (i + 1) / runs)).stream()
        .reduce(sum)
        .orElseThrow();
  }

  /** Finds the gains that some blocks share, by correcting those that the targets came with. */
  private void solve(List<Measurements.Block> blocks, boolean middle, NormalEquations equations) {
    TargetIllumination known = illumination;
    List<ComplexMatrix> h =
        known == null ? List.of() : model.data().map(blocks.size(), b -> known.in(blocks.get(b)));
    ComplexMatrix gains =
        known == null ? vectors.amplitudes(blocks.get(0)) : nearestGains(blocks, h);
    int[] responses = unknowns.responseColumns();
    int[] others = unknowns.otherColumns();
    int[] sets = IntStream.range(0, gains.rows()).toArray();
    for (int pass = 1; ; pass++) {
      Products products = products(blocks, h, gains);
      SchurComplement schur = SchurComplement.of(products.gram(), responses, others);
      ComplexMatrix whitener = schur.values().matrix();
      ComplexMatrix explained =
          products.residual().select(sets, responses).times(whitener.conjugate());
      gains = gains.plus(1, explained.times(whitener.transpose()));
      double energy = products.energy() - explained.normSquared();
      if (!(energy < TRUSTED_SHARE * products.energy()) || pass == MAX_PASSES) {
        ComplexMatrix gradient =
            products
                .residual()
                .select(sets, others)
                .plus(-1, explained.times(schur.coupling().conjugate()));
        equations.add(
            gains,
            products.gram().select(responses, responses),
            schur,
            gradient,
            Math.max(0, energy),
            middle);
        break;
      }
    }
    for (int b = 0; b < blocks.size(); b++) {
      ComplexMatrix found = h.isEmpty() ? gains : Excitation.amplitudes(h.get(b), gains);
      for (int i = 0; i < found.re().length; i++) {
        int snapshot = i / targets.size();
        amplitudes
            .get(i % targets.size())
            .set(
                blocks.get(b).frequency(),
                blocks.get(b).firstSnapshot() + snapshot,
                found.get(snapshot, i % targets.size()));
      }
    }
  }

  /** The gains that come nearest to the targets' amplitudes, by least squares. */
  private ComplexMatrix nearestGains(List<Measurements.Block> blocks, List<ComplexMatrix> h) {
    ComplexMatrix gains = new ComplexMatrix(1, targets.size());
    double[] energies = new double[targets.size()];
    for (int b = 0; b < blocks.size(); b++) {
      ComplexMatrix wanted = vectors.amplitudes(blocks.get(b));
      for (int n = 0; n < energies.length; n++) {
        for (int l = 0; l < wanted.rows(); l++) {
          Complex delivered = h.get(b).get(l, model.parameters().rows() * n);
          gains.set(0, n, gains.get(0, n).plus(delivered.conjugate().times(wanted.get(l, n))));
          energies[n] += delivered.absSquared();
        }
      }
    }
    for (int n = 0; n < energies.length; n++) {
      gains.set(0, n, gains.get(0, n).times(energies[n] > 0 ? 1 / energies[n] : 0));
    }
    return gains;
  }

  /**
   * The inner products of the Jacobian's columns at unit gain, with each other and the residual.
   */
  private Products products(
      List<Measurements.Block> blocks, List<ComplexMatrix> h, ComplexMatrix gains) {
    Products total =
        inRuns(
            blocks.size(),
            (from, to) -> {
              ComplexMatrix gram = new ComplexMatrix(unknowns.columns(), unknowns.columns());
              ComplexMatrix residual = new ComplexMatrix(gains.rows(), unknowns.columns());
              double energy = 0;
              for (int b = from; b < to; b++) {
                Products part = products(blocks.get(b), h.isEmpty() ? null : h.get(b), gains);
                unknowns.addGram(part.gram(), blocks.get(b).frequency(), gram);
                residual.add(unknowns.inColumns(part.residual(), blocks.get(b).frequency()));
                energy += part.energy();
              }
              return new Products(gram, residual, energy);
            },
            (a, b) -> {
              a.gram().add(b.gram());
              a.residual().add(b.residual());
              return new Products(a.gram(), a.residual(), a.energy() + b.energy());
            });
    total.gram().mirrorUpperTriangle();
    return total;
  }

  /** Those products in one block, with a column for each function of an envelope. */
  private Products products(
      Measurements.Block block, @Nullable ComplexMatrix h, ComplexMatrix gains) {
    Products received =
        vectors.correlate(block, h == null ? gains : Excitation.amplitudes(h, gains), true);
    ComplexMatrix gram = map == null ? received.gram() : map.receiveGram(received.gram());
    ComplexMatrix residual =
        map == null ? received.residual() : map.receiveColumns(received.residual());
    if (h != null) {
      ComplexMatrix all = unknowns.extended(h);
      ComplexMatrix echoGram = new ComplexMatrix(gram.rows(), gram.rows());
      EchoGram.fill(
          gram,
          all.adjoint().times(all),
          echoGram,
          model.parameters().rows(),
          unknowns.pointColumns());
      gram = echoGram;
      residual = acrossSnapshots(all, residual);
    }
    return new Products(gram, residual, received.energy());
  }

  /**
   * Sums each snapshot's products by the product rule: the derivative of a h is (∂a) h + a (∂h).
   */
  private ComplexMatrix acrossSnapshots(ComplexMatrix h, ComplexMatrix products) {
    ComplexMatrix combined = new ComplexMatrix(1, products.columns());
    for (int column = 0; column < products.columns(); column++) {
      int response =
          column < unknowns.pointColumns() ? column - column % model.parameters().rows() : column;
      Complex sum = new Complex(0, 0);
      for (int l = 0; l < products.rows(); l++) {
        sum = sum.plus(h.get(l, response).conjugate().times(products.get(l, column)));
        if (column != response) {
          sum = sum.plus(h.get(l, column).conjugate().times(products.get(l, response)));
        }
      }
      combined.set(0, column, sum);
    }
    return combined;
  }
}
