package capa.integration;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.model.Basis;
import capa.model.Physics;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The paper's B-matrices and their factors, for Cartesian derivatives and for the basis to which a
 * design's weights refer.
 *
 * <p>B1, B2 and B3 are block matrices: the D × D block (i, j) is at rows i·D and columns j·D. With
 * w a snapshot's weights, s = 2/σ² and sums over the snapshots, the Fisher matrix is
 *
 * <pre>
 * F(r_i, r_j)       = s Σ Re wᴴ B1(i, j) w
 * F(Re α_m, Re α_n) = F(Im α_m, Im α_n) = s Σ Re wᴴ B2(m, n) w,   F(Re α_m, Im α_n) = −s Σ Im wᴴ B2(m, n) w
 * F(r_i, Re α_n)    = s Σ Re wᴴ B3(i, n) w,                       F(r_i, Im α_n)    = −s Σ Im wᴴ B3(i, n) w
 * </pre>
 *
 * where i runs over x1, y1, z1, x2, …. They are at the positions aimed at, and include c0 and α.
 */
public final class BMatrices {
  /** The most entries in one matrix: 256 MB. */
  private static final long MAX_ENTRIES = 16_000_000;

  private final Scene scene;
  private final ComplexMatrix basisGram;
  private final ComplexMatrix transmit;
  private final ComplexMatrix receiveGram;

  public BMatrices(Scene scene, Integrals integrals) {
    this.scene = scene;
    if (scene.isOneWay() || scene.frequencies().size() > 1) {
      throw new RejectedException(
          new Notice(
              "does-not-apply",
              scene.isOneWay() ? "link" : "band",
              "has no B-matrices, which belong to a round trip at one frequency"));
    }
    if (scene.timing() != null) {
      throw new RejectedException(
          new Notice(
              "does-not-apply",
              "timing",
              "has no B-matrices, which belong to targets that keep still"));
    }
    Physics physics = Physics.of(scene);
    List<ComplexMatrix> fromTransmit = new ArrayList<>();
    List<ComplexMatrix> fromReceive = new ArrayList<>();
    for (Point position : scene.positions()) {
      Frame tx = physics.tx().frame(position);
      Frame rx = physics.rx().frame(position);
      fromTransmit.add(physics.toCartesian(0, tx).times(rx.rotationTo(tx)).transpose());
      fromReceive.add(physics.toCartesian(0, rx).transpose());
    }
    Basis basis = Basis.of(physics, 0, integrals.anchors());
    UnaryOperator<ComplexMatrix> columns =
        integrals.anchors().isEmpty() ? UnaryOperator.identity() : basis::cartesianColumns;
    basisGram = columns.apply(columns.apply(integrals.basisGram()).adjoint());
    transmit =
        columns.apply(integrals.transmit().transpose().timesBlocks(fromTransmit).transpose());
    receiveGram =
        integrals.receiveGram().timesBlocks(fromReceive).adjoint().timesBlocks(fromReceive);
  }

  /** B0 = ∫ b* bᵀ, D × D: a snapshot's power is wᴴ B0 w. */
  public ComplexMatrix b0() {
    return basisGram;
  }

  /** T = ∫ [a; ∂a/∂x; ∂a/∂y; ∂a/∂z] bᵀ over the transmitter, 4N × D. */
  public ComplexMatrix transmit() {
    return transmit;
  }

  /**
   * The receive Gram matrix G = ∫ conj(row i) · row j, 4N × 4N, over the same four rows for each
   * target.
   */
  public ComplexMatrix receiveGram() {
    return receiveGram;
  }

  /** Position against position: 3N × 3N blocks. */
  public ComplexMatrix b1() {
    return blocks(positions(), positions());
  }

  /** Reflection against reflection: N × N blocks. */
  public ComplexMatrix b2() {
    return blocks(reflections(), reflections());
  }

  /** Position against reflection: 3N × N blocks. */
  public ComplexMatrix b3() {
    return blocks(positions(), reflections());
  }

  /**
   * One term of the product rule in a derivative of the echo: a receive row, times the illumination
   * from each weight.
   */
  private record Term(int receiveRow, ComplexMatrix delivered) {}

  private Term term(int receiveRow, int transmitRow, Complex factor) {
    ComplexMatrix scale = ComplexMatrix.ofRows(1, List.of(factor.times(scene.channelGain())));
    return new Term(receiveRow, scale.times(transmit.block(transmitRow, 1, 0, transmit.columns())));
  }

  private List<List<Term>> reflections() {
    return IntStream.range(0, scene.targets().size())
        .mapToObj(n -> List.of(term(Frame.ROWS * n, Frame.ROWS * n, new Complex(1, 0))))
        .toList();
  }

  private List<List<Term>> positions() {
    List<List<Term>> derivatives = new ArrayList<>();
    for (int n = 0; n < scene.targets().size(); n++) {
      Complex reflection = scene.targets().get(n).reflection();
      int value = Frame.ROWS * n;
      for (int derivative = value + 1; derivative < value + Frame.ROWS; derivative++) {
        derivatives.add(
            List.of(term(derivative, value, reflection), term(value, derivative, reflection)));
      }
    }
    return derivatives;
  }

  private ComplexMatrix blocks(List<List<Term>> left, List<List<Term>> right) {
    int size = transmit.columns();
    long entries = (long) left.size() * right.size() * size * size;
    if (entries > MAX_ENTRIES) {
      throw new RejectedException(
          Notice.of(
              "too-large",
              "targets",
              "a B-matrix would have %d entries, but the limit is %d; use its factors B0, T and G",
              entries,
              MAX_ENTRIES));
    }
    ComplexMatrix result = new ComplexMatrix(left.size() * size, right.size() * size);
    for (int i = 0; i < left.size(); i++) {
      for (int j = 0; j < right.size(); j++) {
        ComplexMatrix block = new ComplexMatrix(size, size);
        for (Term one : left.get(i)) {
          for (Term other : right.get(j)) {
            block.add(
                one.delivered
                    .adjoint()
                    .times(receiveGram.block(one.receiveRow, 1, other.receiveRow, 1))
                    .times(other.delivered));
          }
        }
        result.setBlock(i * size, j * size, block);
      }
    }
    return result;
  }
}
