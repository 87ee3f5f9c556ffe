package capa.calibration;

import capa.matrix.RealVectors;
import capa.matrix.StreamingQr;
import capa.model.Hardware;
import capa.model.ImperfectEchoes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Solves a {@link Linearisation} for the targets and the errors together, with the errors' Gaussian
 * prior, in time and memory that grow only as the elements.
 *
 * <p>Each block's own errors are {@linkplain Elimination eliminated} at once, which leaves a small
 * triangular system in the targets' unknowns and the transmitter's modes u = U ε. Given the rest,
 * each error is Gaussian, and so is U ε. That distribution is the prior of the modes, and adds the
 * system's last rows.
 */
public final class JointSystem {
  private final Linearisation problem;
  private final int own;
  private final int unknowns;
  private final List<double[]> modes;
  private final double[] errors;

  /** For each block, the rows of R that belong to its own errors. */
  private final double[][][] blocks;

  /** For each error, the index among the transmitter's of the one that it is, or −1. */
  private final int[] sendingIndex;

  /**
   * The rows that say by how much the modes differ from their conditional mean, before they are
   * whitened.
   */
  private final double[][] modeRows;

  /** The triangular root of the modes' conditional covariance. */
  private final double[][] modeRoot;

  private final double[][] factor;
  private final double misfit;

  /**
   * Factorises the problem at one state: by the normal equations if they keep enough digits, and
   * otherwise by QR.
   *
   * @param precisions the inverse variance of a weak prior on each of the targets' first unknowns;
   *     any others have none
   */
  public static JointSystem of(ImperfectEchoes echoes, double[] precisions) {
    Linearisation problem = new Linearisation(echoes);
    return of(problem, SeparableProducts.of(problem), precisions);
  }

  /** The same from the problem's normal equations, if it has any. It overwrites them. */
  static JointSystem of(
      Linearisation problem, Optional<SeparableProducts> normal, double[] precisions) {
    return normal
        .flatMap(sums -> Elimination.bySchurComplement(problem, sums))
        .map(elimination -> new JointSystem(problem, elimination, precisions))
        .filter(system -> system.factor.length > 0)
        .orElseGet(() -> new JointSystem(problem, Elimination.byQr(problem), precisions));
  }

  JointSystem(Linearisation problem, Elimination elimination, double[] precisions) {
    this.problem = problem;
    own = problem.own();
    unknowns = problem.unknowns();
    modes = List.copyOf(problem.modes());
    errors = problem.errors();
    blocks = elimination.blocks();
    misfit = elimination.misfit();
    int size = problem.width() - own;
    sendingIndex = new int[errors.length];
    Arrays.fill(sendingIndex, -1);
    for (int i = 0; !modes.isEmpty() && i < modes.get(0).length; i++) {
      sendingIndex[problem.errorOf(i)] = i;
    }
    modeRows = new double[modes.size()][size];
    modeRoot = conditionModes();
    double[][] priors = new double[size][modes.size() + precisions.length];
    for (int column = 0; column < size; column++) {
      int index = column;
      double[] entries = Arrays.stream(modeRows).mapToDouble(row -> row[index]).toArray();
      System.arraycopy(
          isCoupled() ? StreamingQr.solveTransposed(modeRoot, entries) : entries,
          0,
          priors[column],
          0,
          modes.size());
      if (column < precisions.length) {
        priors[column][modes.size() + column] = Math.sqrt(precisions[column]);
      }
    }
    factor = elimination.rest().apply(priors).orElse(new double[0][]);
  }

  /** Fills {@link #modeRows}, and returns the root of their covariance. */
  private double[][] conditionModes() {
    int residual = unknowns + modes.size();
    double[][] unshared = new double[modes.size()][];
    for (int k = 0; k < modes.size(); k++) {
      modeRows[k][unknowns + k] = 1;
      unshared[k] = modes.get(k).clone();
      for (int i = 0; i < unshared[k].length; i++) {
        unshared[k][i] = isOwn(problem.errorOf(i)) ? 0 : unshared[k][i];
        modeRows[k][residual] -= unshared[k][i] * errors[problem.errorOf(i)];
      }
    }
    if (!isCoupled()) {
      // The modes are orthonormal, so their covariance is the identity.
      return Arrays.stream(modeRows)
          .map(row -> Arrays.copyOfRange(row, unknowns, residual))
          .toArray(double[][]::new);
    }
    StreamingQr root = new StreamingQr(modes.size());
    root.add(unshared, 0);
    for (int block = 0; block < blocks.length; block++) {
      double[][] couplings = couplings(block);
      root.add(couplings, 0);
      for (int k = 0; k < modes.size(); k++) {
        for (int i = 0; i < own; i++) {
          for (int column = 0; column <= residual; column++) {
            modeRows[k][column] += couplings[k][i] * blocks[block][i][own + column];
          }
        }
      }
    }
    return root.factor();
  }

  private boolean isOwn(int error) {
    return error < own * blocks.length;
  }

  private boolean isCoupled() {
    return problem.echoes().hardware().sharesPositions() && !modes.isEmpty();
  }

  /** For each mode, its change with the whitened errors of one block. */
  private double[][] couplings(int block) {
    return modes.stream()
        .map(
            mode ->
                StreamingQr.solveTransposed(
                    blocks[block],
                    IntStream.range(0, own)
                        .map(i -> sendingIndex[problem.errorOf(block, i)])
                        .mapToDouble(index -> index < 0 ? 0 : mode[index])
                        .toArray()))
        .toArray(double[][]::new);
  }

  /** The residual's energy at the state, in units of the noise. */
  public double misfit() {
    return misfit;
  }

  /** The negative logarithm of the posterior density at the state, up to a constant. */
  public double cost() {
    return misfit + problem.echoes().hardware().priorCost();
  }

  /** By how much the Gauss-Newton step would lower the cost if the model were linear. */
  public double promisedGain() {
    return IntStream.range(0, factor.length - 1)
            .mapToDouble(i -> Math.pow(factor[i][factor.length - 1], 2) / 2)
            .sum()
        + Arrays.stream(blocks)
            .flatMap(Arrays::stream)
            .mapToDouble(row -> Math.pow(row[row.length - 1], 2) / 2)
            .sum();
  }

  /**
   * The logarithm of the factor by which the samples have narrowed all unknowns, which is the Occam
   * factor of a Laplace approximation.
   */
  public double logInformation() {
    return Stream.concat(
            Arrays.stream(blocks),
            Stream.<double[][]>of(modeRoot, Arrays.copyOf(factor, factor.length - 1)))
        .flatMapToDouble(
            rows -> IntStream.range(0, rows.length).mapToDouble(i -> Math.log(rows[i][i])))
        .sum();
  }

  /**
   * The Gauss-Newton step in the targets' unknowns, in the two parts of each gain, and in the
   * modes.
   */
  public double[] step() {
    return StreamingQr.solve(
        factor,
        IntStream.range(0, factor.length - 1)
            .mapToDouble(i -> factor[i][factor.length - 1])
            .toArray());
  }

  /**
   * The errors that go with a {@link #step}. None changes by more than a limit, in nepers or
   * radians, since the model is linear only so far.
   */
  public Hardware errorsAfter(double[] step, double limit) {
    Hardware hardware = problem.echoes().hardware();
    double[] changes = errorChanges(step, 1);
    double wavelength = problem.echoes().model().data().wavelength();
    int received = hardware.rx().values().length;
    return hardware.with(
        hardware.tx().plus(changes, received, limit, wavelength),
        hardware.rx().plus(changes, 0, limit, wavelength));
  }

  /**
   * Back-substitution. With a share of 0 for the residual, it gives how the errors' mean moves with
   * the other unknowns.
   */
  private double[] errorChanges(double[] step, double residualShare) {
    double[] extended = Arrays.copyOf(step, step.length + 1);
    extended[step.length] = -residualShare;
    double[] multipliers =
        StreamingQr.solve(
            modeRoot,
            StreamingQr.solveTransposed(
                modeRoot,
                Arrays.stream(modeRows)
                    .mapToDouble(row -> RealVectors.dot(row, extended))
                    .toArray()));
    double[] pulled = new double[modes.isEmpty() ? 0 : modes.get(0).length];
    for (int k = 0; k < modes.size(); k++) {
      RealVectors.addScaled(pulled, multipliers[k], modes.get(k));
    }
    double[] changes = new double[errors.length];
    Arrays.setAll(
        changes,
        i -> sendingIndex[i] < 0 ? 0 : pulled[sendingIndex[i]] - residualShare * errors[i]);
    for (int block = 0; block < blocks.length; block++) {
      double[] right = new double[own];
      for (int i = 0; isCoupled() && i < own; i++) {
        int index = sendingIndex[problem.errorOf(block, i)];
        right[i] = index < 0 ? 0 : pulled[index];
      }
      StreamingQr.solveTransposed(blocks[block], right);
      for (int i = 0; i < own; i++) {
        for (int column = 0; column < extended.length; column++) {
          right[i] -= blocks[block][i][own + column] * extended[column];
        }
      }
      StreamingQr.solve(blocks[block], right);
      for (int i = 0; i < own; i++) {
        changes[problem.errorOf(block, i)] = right[i];
      }
    }
    return changes;
  }

  private List<double[]> covarianceColumns() {
    return List.of(StreamingQr.inverseRows(factor, factor.length - 1, problem.derivatives()));
  }

  /**
   * The covariance of the targets' unknowns, which is their hybrid Cramér-Rao bound (Rockah and
   * Schultheiss, 1987).
   */
  public DMatrixRMaj covariance() {
    return new DMatrixRMaj(
        covarianceColumns().stream()
            .map(column -> Arrays.copyOf(column, problem.derivatives()))
            .toArray(double[][]::new));
  }

  /**
   * The part of that covariance which the errors cause, and not the noise. It is C Cᵀ, for the
   * covariance C of the unknowns with the errors.
   */
  public DMatrixRMaj systematic() {
    DMatrixRMaj withErrors =
        new DMatrixRMaj(
            covarianceColumns().stream()
                .map(column -> errorChanges(column, 0))
                .toArray(double[][]::new));
    return CommonOps_DDRM.multTransB(withErrors, withErrors, null);
  }
}
