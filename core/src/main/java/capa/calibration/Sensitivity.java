package capa.calibration;

import capa.matrix.RealVectors;
import capa.matrix.StreamingQr;
import capa.model.ArrayErrors;
import capa.model.Hardware;
import capa.model.ImperfectEchoes;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The error of a least-squares fit that takes the elements to be perfect. To first order, an error
 * ε with the derivative b moves the fit by (JᵀJ)⁻¹ Jᵀ b ε, where J is the Jacobian of the targets'
 * unknowns and gains.
 */
public final class Sensitivity {
  private static final List<String> KINDS = List.of("gain", "phase", "position");

  private final Linearisation problem;
  private final int unknowns;

  /** The rows of (JᵀJ)⁻¹ that belong to the targets' unknowns. */
  private final double[][] inverse;

  private final Map<String, DMatrixRMaj> shares = new LinkedHashMap<>();

  /** The sensitivity at some targets. The precisions are those of {@link JointSystem}. */
  public Sensitivity(ImperfectEchoes echoes, double[] precisions) {
    problem = new Linearisation(echoes);
    unknowns = problem.unknowns();
    Hardware hardware = echoes.hardware();
    int received = hardware.rx().values().length;
    double[][] products = new double[received + hardware.tx().values().length][unknowns];
    List<double[]> modes = List.copyOf(problem.modes());
    double[][] withModes = new double[modes.size()][unknowns];
    double[][] factor =
        SeparableProducts.of(problem)
            .flatMap(sums -> byNormalEquations(sums, precisions, products, withModes))
            .orElseGet(() -> byQr(precisions, products, withModes));
    inverse = StreamingQr.inverseRows(factor, unknowns, problem.derivatives());
    for (int k = 0; k < modes.size(); k++) {
      for (int i = 0; i < modes.get(k).length; i++) {
        RealVectors.addScaled(products[problem.errorOf(i)], modes.get(k)[i], withModes[k]);
      }
    }
    for (int i = 0; i < hardware.tx().values().length; i++) {
      if (hardware.receiverIndex(i) < 0) {
        addShare("tx", hardware.tx(), i, products[received + i]);
      }
    }
    for (int i = 0; i < received; i++) {
      addShare("rx", hardware.rx(), i, products[i]);
    }
  }

  /**
   * Returns the triangular factor of J, and fills in the products of J with the derivatives in each
   * block's own errors and in the modes. It does neither if too few digits would be correct.
   */
  private Optional<double[][]> byNormalEquations(
      SeparableProducts sums, double[] precisions, double[][] products, double[][] withModes) {
    double[][] rows = new double[unknowns][];
    Arrays.setAll(rows, i -> Arrays.copyOf(sums.shared[i], unknowns));
    IntStream.range(0, precisions.length).forEach(i -> rows[i][i] += precisions[i]);
    if (!Elimination.factorise(rows, Elimination.diagonal(rows))) {
      return Optional.empty();
    }
    int own = problem.own();
    for (int block = 0; block < problem.blocks(); block++) {
      for (int i = 0; i < own; i++) {
        System.arraycopy(
            sums.ofBlocks[block][i], own, products[problem.errorOf(block, i)], 0, unknowns);
      }
    }
    for (int k = 0; k < withModes.length; k++) {
      for (int j = 0; j < unknowns; j++) {
        withModes[k][j] = sums.shared[j][unknowns + k];
      }
    }
    return Optional.of(rows);
  }

  /** The same for any echo. */
  private double[][] byQr(double[] precisions, double[][] products, double[][] withModes) {
    int own = problem.own();
    StreamingQr jacobian = new StreamingQr(unknowns);
    for (Sums part :
        problem.visit(
            () -> new Sums(new StreamingQr(unknowns), new double[withModes.length][unknowns]),
            (sum, block, columns) -> {
              sum.jacobian.add(columns, own);
              for (int j = 0; j < unknowns; j++) {
                for (int i = 0; i < own; i++) {
                  products[problem.errorOf(block, i)][j] =
                      RealVectors.dot(columns[i], columns[own + j]);
                }
                for (int k = 0; k < withModes.length; k++) {
                  sum.withModes[k][j] +=
                      RealVectors.dot(columns[own + unknowns + k], columns[own + j]);
                }
              }
            })) {
      jacobian.add(part.jacobian);
      IntStream.range(0, withModes.length)
          .forEach(k -> RealVectors.addScaled(withModes[k], 1, part.withModes[k]));
    }
    double[][] priors = new double[unknowns][precisions.length];
    IntStream.range(0, precisions.length).forEach(i -> priors[i][i] = Math.sqrt(precisions[i]));
    jacobian.add(priors, 0);
    return jacobian.factor();
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Sums(StreamingQr jacobian, double[][] withModes) {}

  private void addShare(String end, ArrayErrors array, int index, double[] product) {
    int size = inverse.length;
    String name =
        end
            + "."
            + KINDS.get(
                Math.min(ArrayErrors.POSITION, array.kinds()[index % array.kinds().length]));
    DMatrixRMaj share = shares.computeIfAbsent(name, added -> new DMatrixRMaj(size, size));
    double[] shift = new double[size];
    Arrays.setAll(shift, i -> RealVectors.dot(inverse[i], product));
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        share.data[i * size + j] += shift[i] * shift[j];
      }
    }
  }

  /**
   * The covariance that each kind of error adds to the targets' unknowns, under keys such as {@code
   * rx.phase}.
   */
  public Map<String, DMatrixRMaj> shares() {
    return shares;
  }

  /** The sum of the shares. */
  public DMatrixRMaj systematic() {
    DMatrixRMaj sum = new DMatrixRMaj(problem.derivatives(), problem.derivatives());
    shares.values().forEach(share -> CommonOps_DDRM.addEquals(sum, share));
    return sum;
  }

  /** That sum and the covariance that the noise causes. */
  public DMatrixRMaj covariance() {
    DMatrixRMaj sum = systematic();
    for (int i = 0; i < sum.numRows; i++) {
      for (int j = 0; j < sum.numRows; j++) {
        sum.add(i, j, inverse[i][j]);
      }
    }
    return sum;
  }
}
