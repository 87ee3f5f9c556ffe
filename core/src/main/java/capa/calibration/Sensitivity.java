package capa.calibration;

import capa.matrix.RealVectors;
import capa.matrix.StreamingQr;
import capa.model.ArrayErrors;
import capa.model.Hardware;
import capa.model.ImperfectEchoes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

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
    this(new Linearisation(echoes), precisions);
  }

  private Sensitivity(Linearisation problem, double[] precisions) {
    this(problem, SeparableProducts.of(problem), precisions);
  }

  /** The same from the problem's normal equations, if it has any. They are only read. */
  Sensitivity(Linearisation problem, Optional<SeparableProducts> normal, double[] precisions) {
    this.problem = problem;
    unknowns = problem.unknowns();
    Hardware hardware = problem.echoes().hardware();
    int received = hardware.rx().values().length;
    double[][] products = new double[received + hardware.tx().values().length][unknowns];
    List<double[]> modes = List.copyOf(problem.modes());
    double[][] withModes = new double[modes.size()][unknowns];
    double[][] factor =
        normal
            .flatMap(sums -> byNormalEquations(sums, precisions, products, withModes))
            .orElseGet(() -> byQr(precisions, products, withModes));
    inverse = StreamingQr.inverseRows(factor, unknowns, problem.derivatives());
    int[] sending =
        IntStream.range(0, hardware.tx().values().length).map(problem::errorOf).toArray();
    for (int k = 0; k < modes.size(); k++) {
      double[] mode = modes.get(k);
      for (int i = 0; i < mode.length; i++) {
        RealVectors.addScaled(products[sending[i]], mode[i], withModes[k]);
      }
    }
    // An error that both ends share is counted as the receiver's.
    addShares("tx", hardware.tx(), i -> sending[i] < received ? null : products[sending[i]]);
    addShares("rx", hardware.rx(), i -> products[i]);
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

  /** Adds those of an array's errors that have a product with J. */
  private void addShares(String end, ArrayErrors array, IntFunction<double @Nullable []> products) {
    int size = inverse.length;
    int[] kinds = array.kinds();
    for (int kind = 0; kind < kinds.length; kind++) {
      List<double[]> ofKind = new ArrayList<>();
      for (int i = kind; i < array.values().length; i += kinds.length) {
        double[] product = products.apply(i);
        if (product != null) {
          ofKind.add(product);
        }
      }
      if (!ofKind.isEmpty()) {
        String name = end + "." + KINDS.get(Math.min(ArrayErrors.POSITION, kinds[kind]));
        addShifts(ofKind, shares.computeIfAbsent(name, added -> new DMatrixRMaj(size, size)));
      }
    }
  }

  /** Adds the outer product of the shift that each error causes. */
  private void addShifts(List<double[]> products, DMatrixRMaj share) {
    double[][] shifts = new double[inverse.length][products.size()];
    for (int i = 0; i < shifts.length; i++) {
      for (int error = 0; error < shifts[i].length; error++) {
        shifts[i][error] = RealVectors.dot(inverse[i], products.get(error));
      }
      for (int j = 0; j <= i; j++) {
        share.add(i, j, RealVectors.dot(shifts[i], shifts[j]));
        share.set(j, i, share.get(i, j));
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
