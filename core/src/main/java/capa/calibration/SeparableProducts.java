package capa.calibration;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.matrix.RealMatrix;
import capa.model.ImperfectEchoes;
import capa.model.Measurements;
import capa.parallel.Work;
import capa.scenario.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The normal equations of a {@link Linearisation} whose echo is {@linkplain
 * ImperfectEchoes#isSeparable separable}. In one row of the samples, every column of the Jacobian
 * is a combination of the targets' steering vectors and their derivatives. So only those few are
 * multiplied node by node, however many gains and modes there are.
 */
final class SeparableProducts {
  /** The steering vectors of this many nodes stay in the cache. */
  private static final int RUN_NODES = 512;

  /** The coefficients of this many instants are held at once. */
  private static final int BATCH = 16;

  /** Fewer samples than this do not repay a second thread. */
  private static final int WORTH_THREADS = 4000;

  private final Linearisation problem;
  private final ImperfectEchoes echoes;
  private final Measurements data;
  private final int own;
  private final double weight;

  /**
   * For each block, the products of each of its own columns, and then of its residual, with all
   * columns.
   */
  final double[][][] ofBlocks;

  /** The products among the columns that the blocks share, the residual being the last. */
  final double[][] shared;

  /**
   * One row of the samples as combinations of the steering vectors.
   *
   * @param own the coefficients of the derivatives in an element's errors, and then of the echo
   * @param shared those of some shared columns, as real parts above imaginary parts
   * @param columns which shared columns those are
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Row(int frequency, int row, ComplexMatrix own, RealMatrix shared, int[] columns) {}

  /**
   * The rows that are measured at one frequency and time, and so have the same steering vectors.
   */
  private record Instant(int frequency, List<Integer> rows) {}

  private SeparableProducts(Linearisation problem) {
    this.problem = problem;
    echoes = problem.echoes();
    data = echoes.model().data();
    own = problem.own();
    weight = 2 / data.noise();
    int size = problem.width() - own;
    ofBlocks = new double[problem.blocks()][own + 1][problem.width()];
    shared = new double[size][size];
    List<Instant> instants = instants();
    boolean threads = data.sampleCount() > WORTH_THREADS;
    int runs = Math.min(ofBlocks.length, 1 + echoes.receivingElements().length / RUN_NODES);
    for (int first = 0; first < instants.size(); first += BATCH) {
      List<Instant> batch = instants.subList(first, Math.min(first + BATCH, instants.size()));
      List<List<Row>> rows = Work.map(batch.size(), threads, i -> rows(batch.get(i)));
      Work.both(
          threads,
          () -> addShared(rows),
          () -> Work.map(runs, threads, run -> addBlocks(rows, run, runs)));
    }
    for (double[][] block : ofBlocks) {
      for (int column = 0; column < size; column++) {
        shared[column][size - 1] += block[own][own + column];
      }
    }
  }

  /** The products, unless the echo is not separable or they would take too long. */
  static Optional<SeparableProducts> of(Linearisation problem) {
    Measurements data = problem.echoes().model().data();
    double work =
        Limits.separableWork(
            data.frequencyCount() * data.samples().get(0).rows(),
            problem.blocks(),
            problem.own(),
            problem.echoes().targets().size(),
            problem.width());
    return problem.echoes().isSeparable() && work <= Limits.CALIBRATION_WORK
        ? Optional.of(new SeparableProducts(problem))
        : Optional.empty();
  }

  private List<Instant> instants() {
    List<Instant> instants = new ArrayList<>();
    for (int f = 0; f < data.frequencyCount(); f++) {
      Map<Double, List<Integer>> rowsAt = new LinkedHashMap<>();
      for (int row = 0; row < data.samples().get(f).rows(); row++) {
        rowsAt.computeIfAbsent(echoes.time(f, row), time -> new ArrayList<>()).add(row);
      }
      for (List<Integer> rows : rowsAt.values()) {
        instants.add(new Instant(f, rows));
      }
    }
    return instants;
  }

  private List<Row> rows(Instant instant) {
    return instant.rows.stream().map(row -> row(instant.frequency, row)).toList();
  }

  private Row row(int frequency, int row) {
    ComplexMatrix all = echoes.coefficients(frequency, row);
    int terms = all.columns();
    int targets = terms / Frame.ROWS;
    int derivatives = problem.derivatives();
    int firstOwn = 1 + derivatives + targets;
    int[] columns = new int[all.rows() - 1 - own + targets];
    RealMatrix parts = new RealMatrix(2 * terms, RealMatrix.paddedWidth(columns.length));
    for (int k = 0; k < columns.length; k++) {
      int gain = k - derivatives;
      int mode = gain - 2 * targets;
      int source = gain < 0 ? 1 + k : mode < 0 ? 1 + derivatives + gain / 2 : firstOwn + own + mode;
      columns[k] =
          gain < 0
              ? k
              : mode < 0
                  ? problem.firstGain(frequency, row) + gain
                  : problem.firstMode(row, 0) + mode;
      boolean imaginary = gain >= 0 && mode < 0 && gain % 2 == 1;
      for (int m = 0; m < terms; m++) {
        double re = all.re()[source * terms + m];
        double im = all.im()[source * terms + m];
        parts.entries()[m * parts.columns() + k] = imaginary ? -im : re;
        parts.entries()[(terms + m) * parts.columns() + k] = imaginary ? re : im;
      }
    }
    ComplexMatrix ownRows = new ComplexMatrix(own + 1, terms);
    ownRows.setBlock(0, 0, all.block(firstOwn, own, 0, terms));
    ownRows.setBlock(own, 0, all.block(0, 1, 0, terms));
    return new Row(frequency, row, ownRows, parts, columns);
  }

  /** Adds the upper triangle of Cᵀ G C, for the coefficients C and the real Gram matrix G. */
  private boolean addShared(List<List<Row>> instants) {
    for (List<Row> rows : instants) {
      Work.checkCancelled();
      ComplexMatrix gram = echoes.steeringGram(rows.get(0).frequency, rows.get(0).row);
      int terms = gram.rows();
      RealMatrix real = new RealMatrix(2 * terms, 2 * terms);
      for (int i = 0; i < terms; i++) {
        for (int j = 0; j < terms; j++) {
          setProduct(real, i, j, gram.re()[i * terms + j], gram.im()[i * terms + j]);
          setProduct(real, terms + i, j, gram.im()[i * terms + j], -gram.re()[i * terms + j]);
        }
      }
      for (Row row : rows) {
        RealMatrix products = new RealMatrix(row.shared.columns(), row.shared.columns());
        products.addLowerProducts(row.shared, real.times(row.shared));
        for (int i = 0; i < row.columns.length; i++) {
          for (int j = i; j < row.columns.length; j++) {
            shared[row.columns[i]][row.columns[j]] +=
                products.entries()[j * products.columns() + i];
          }
        }
      }
    }
    return true;
  }

  /** Stores a column's real products with a steering vector and with j times that vector. */
  private void setProduct(RealMatrix products, int row, int term, double re, double im) {
    products.entries()[row * products.columns() + term] = weight * re;
    products.entries()[row * products.columns() + products.columns() / 2 + term] = -weight * im;
  }

  private boolean addBlocks(List<List<Row>> instants, int run, int runs) {
    int from = (int) ((long) ofBlocks.length * run / runs);
    int to = (int) ((long) ofBlocks.length * (run + 1) / runs);
    int[] nodes =
        IntStream.range(from, to).flatMap(block -> Arrays.stream(problem.nodesOf(block))).toArray();
    for (List<Row> rows : instants) {
      Work.checkCancelled();
      ComplexMatrix steering = echoes.steering(rows.get(0).frequency, rows.get(0).row, nodes);
      for (Row row : rows) {
        ComplexMatrix values = row.own.times(steering);
        ComplexMatrix samples = data.samples().get(row.frequency);
        for (int i = 0, at = own * nodes.length; i < nodes.length; i++, at++) {
          int sample = row.row * samples.columns() + nodes[i];
          values.re()[at] = samples.re()[sample] - values.re()[at];
          values.im()[at] = samples.im()[sample] - values.im()[at];
        }
        RealMatrix products = new RealMatrix((to - from) * (own + 1), 2 * steering.rows());
        for (int block = from, first = 0; block < to; first += problem.nodesOf(block++).length) {
          addOwn(block, values, first);
          withSteering(values, steering, first, block, products, (block - from) * (own + 1));
        }
        scatter(products.times(row.shared), row.columns, from);
      }
    }
    return true;
  }

  private void addOwn(int block, ComplexMatrix values, int first) {
    int count = problem.nodesOf(block).length;
    double[] re = values.re();
    double[] im = values.im();
    for (int i = 0; i <= own; i++) {
      for (int j = i; j <= own; j++) {
        int left = i * values.columns() + first;
        int right = j * values.columns() + first;
        double sum = 0;
        for (int k = 0; k < count; k++) {
          sum += re[left + k] * re[right + k] + im[left + k] * im[right + k];
        }
        ofBlocks[block][i][j < own ? j : ofBlocks[block][i].length - 1] += weight * sum;
      }
    }
  }

  private void withSteering(
      ComplexMatrix values, ComplexMatrix steering, int first, int block, RealMatrix to, int row) {
    int count = problem.nodesOf(block).length;
    double[] leftRe = values.re();
    double[] leftIm = values.im();
    double[] rightRe = steering.re();
    double[] rightIm = steering.im();
    for (int i = 0; i <= own; i++) {
      for (int term = 0; term < steering.rows(); term++) {
        int left = i * values.columns() + first;
        int right = term * values.columns() + first;
        double re = 0;
        double im = 0;
        for (int k = 0; k < count; k++) {
          re += leftRe[left + k] * rightRe[right + k] + leftIm[left + k] * rightIm[right + k];
          im += leftRe[left + k] * rightIm[right + k] - leftIm[left + k] * rightRe[right + k];
        }
        setProduct(to, row + i, term, re, im);
      }
    }
  }

  private void scatter(RealMatrix products, int[] columns, int firstBlock) {
    for (int i = 0; i < products.rows(); i++) {
      double[] sums = ofBlocks[firstBlock + i / (own + 1)][i % (own + 1)];
      for (int k = 0, at = i * products.columns(); k < columns.length; k++) {
        sums[own + columns[k]] += products.entries()[at + k];
      }
    }
  }
}
