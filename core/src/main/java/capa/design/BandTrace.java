package capa.design;

import capa.kernel.InnerProducts;
import capa.manifold.Manifold;
import capa.manifold.Objective;
import capa.manifold.Spheres;
import capa.matrix.ComplexMatrix;
import capa.matrix.LongRows;
import capa.matrix.RealVectors;
import capa.scene.Complex;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The same objective as {@link MeanTrace}, for a few targets in a wide coherent band. The matrices
 * of one frequency are too small for SIMD vectors, so here each entry is stored as a row over all
 * the frequencies.
 */
final class BandTrace implements Objective {
  private static final int MIN_FREQUENCIES = 32;
  private static final int MAX_ROWS = 32;

  private final int stride;
  private final int size;
  private final FisherAccumulator fisher;
  private final Manifold manifold;

  /** The receive Gram matrix G, indexed by row and column. */
  private final ComplexMatrix[][] receiveGram;

  /** The illumination that each coordinate gives to each row. */
  private final ComplexMatrix[][] delivered;

  /** These have an entry for each snapshot, and then for each coordinate or row. */
  private final ComplexMatrix[][] coordinates;

  private final ComplexMatrix[][] illumination;
  private final ComplexMatrix[][] gradients;
  private final ComplexMatrix entry;
  private final ComplexMatrix product;

  private BandTrace(
      WhitenedProblem problem,
      int snapshots,
      ComplexMatrix[][] receiveGram,
      ComplexMatrix[][] delivered) {
    int count = problem.frequencyCount();
    stride = problem.parameters().rows();
    size = stride * problem.targetCount();
    fisher = FisherAccumulator.of(problem);
    manifold = new Spheres(count);
    this.receiveGram = receiveGram;
    this.delivered = delivered;
    coordinates = zeros(snapshots, problem.rank(), count);
    illumination = zeros(snapshots, size, count);
    gradients = zeros(snapshots, size, count);
    entry = new ComplexMatrix(1, count);
    product = new ComplexMatrix(1, count);
  }

  /** Gives an objective for any number of snapshots. All share two tables of up to 64 MiB each. */
  static IntFunction<Objective> sharingTables(WhitenedProblem problem) {
    List<WhitenedProblem.Channel> channels = problem.channels();
    ComplexMatrix[][] grams =
        byEntry(channels.stream().map(one -> one.receiveGrams().get(0)).toList());
    ComplexMatrix[][] delivered =
        byEntry(channels.stream().map(WhitenedProblem.Channel::delivered).toList());
    return snapshots -> new BandTrace(problem, snapshots, grams, delivered);
  }

  static boolean suits(WhitenedProblem problem) {
    return problem.sampleCount() == 1
        && !problem.parameters().hasVelocity()
        && problem.parameters().isCoherent()
        && problem.frequencyCount() >= MIN_FREQUENCIES
        && problem.parameters().rows() * problem.targetCount() <= MAX_ROWS;
  }

  private static ComplexMatrix[][] zeros(int rows, int columns, int frequencies) {
    ComplexMatrix[][] entries = new ComplexMatrix[rows][];
    Arrays.setAll(
        entries, row -> InnerProducts.zeros(columns, 1, frequencies).toArray(ComplexMatrix[]::new));
    return entries;
  }

  private static ComplexMatrix[][] byEntry(List<ComplexMatrix> matrices) {
    ComplexMatrix[][] entries =
        zeros(matrices.get(0).rows(), matrices.get(0).columns(), matrices.size());
    for (int f = 0; f < matrices.size(); f++) {
      for (int i = 0; i < entries.length; i++) {
        for (int j = 0; j < entries[i].length; j++) {
          entries[i][j].set(0, f, matrices.get(f).get(i, j));
        }
      }
    }
    return entries;
  }

  @Override
  public double evaluate(double[] point, double[] gradient) {
    illuminate(point);
    fisher.add(0, echoGram());
    double trace = fisher.trace();
    if (!Double.isFinite(trace)) {
      return Double.POSITIVE_INFINITY;
    }
    ComplexMatrix weights = fisher.weights(0).times(-2 / trace);
    weights.mirrorUpperTriangle();
    differentiate(weights);
    collect(gradient);
    return StrictMath.log(trace);
  }

  @Override
  public Manifold manifold() {
    return manifold;
  }

  /** The kernel conjugates its left factor, so this sums the conjugates and conjugates the sum. */
  private void illuminate(double[] point) {
    int rank = delivered.length;
    for (int l = 0; l < coordinates.length; l++) {
      for (int c = 0; c < rank; c++) {
        double[] re = coordinates[l][c].re();
        double[] im = coordinates[l][c].im();
        for (int f = 0, at = l * rank + c; f < re.length; f++, at += coordinates.length * rank) {
          re[f] = point[at];
          im[f] = -point[point.length / 2 + at];
        }
      }
      for (int a = 0; a < size; a++) {
        for (int c = 0; c < rank; c++) {
          addProduct(delivered[c][a], coordinates[l][c], illumination[l][a], c == 0);
        }
        RealVectors.scale(illumination[l][a].im(), -1);
      }
    }
  }

  /** The echo's Gram matrix M, as {@link EchoGram} defines it, summed over the band. */
  private ComplexMatrix echoGram() {
    ComplexMatrix sum = new ComplexMatrix(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = i - i % stride; j < size; j++) {
        for (int l = 0; l < illumination.length; l++) {
          addProduct(illumination[l][i], illumination[l][j], entry, l == 0);
        }
        forEachTerm(
            i,
            j,
            (a, b, received) -> {
              ComplexMatrix dots =
                  LongRows.dots(new double[][] {received.re(), received.im()}, entry);
              sum.re()[a * size + b] += dots.re()[0] - dots.im()[1];
              sum.im()[a * size + b] += dots.im()[0] + dots.re()[1];
            });
      }
    }
    sum.mirrorUpperTriangle();
    return sum;
  }

  /**
   * Computes the gradients Γ h with respect to the illumination. Γ is Hermitian, so the conjugate
   * of its entry (i, j) leads from i to j.
   */
  private void differentiate(ComplexMatrix weights) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        Arrays.fill(entry.re(), 0);
        Arrays.fill(entry.im(), 0);
        forEachTerm(
            i,
            j,
            (a, b, received) -> {
              Complex weight = weights.get(a, b);
              RealVectors.addScaled(entry.re(), weight.re(), received.re());
              RealVectors.addScaled(entry.re(), -weight.im(), received.im());
              RealVectors.addScaled(entry.im(), weight.re(), received.im());
              RealVectors.addScaled(entry.im(), weight.im(), received.re());
            });
        for (int l = 0; l < gradients.length; l++) {
          addProduct(entry, illumination[l][i], gradients[l][j], i == 0);
        }
      }
    }
  }

  private void collect(double[] gradient) {
    int rank = delivered.length;
    for (int l = 0; l < gradients.length; l++) {
      for (int c = 0; c < rank; c++) {
        for (int a = 0; a < size; a++) {
          addProduct(delivered[c][a], gradients[l][a], entry, a == 0);
        }
        for (int f = 0, at = l * rank + c;
            f < entry.columns();
            f++, at += gradients.length * rank) {
          gradient[at] = entry.re()[f];
          gradient[gradient.length / 2 + at] = entry.im()[f];
        }
      }
    }
  }

  /** Takes an entry of M, and the entry of G that it holds. */
  private interface Term {
    void accept(int a, int b, ComplexMatrix received);
  }

  /**
   * Visits the terms of M that contain the entry (i, j) of the transmit Gram matrix K. By the
   * product rule, a target's illumination multiplies each of its receive rows, while a derivative
   * of the illumination multiplies only the receive steering vector.
   */
  private void forEachTerm(int i, int j, Term term) {
    int derivativeI = i % stride;
    int derivativeJ = j % stride;
    for (int a = i; a < i + (derivativeI == 0 ? stride : 1); a++) {
      for (int b = j; b < j + (derivativeJ == 0 ? stride : 1); b++) {
        term.accept(a, b, receiveGram[a - derivativeI][b - derivativeJ]);
      }
    }
  }

  /** Adds conj(left) times right to a sum, or begins the sum with it. */
  private void addProduct(
      ComplexMatrix left, ComplexMatrix right, ComplexMatrix sum, boolean begins) {
    LongRows.multiplyConjugate(left, right, 0, begins ? sum : product);
    if (!begins) {
      RealVectors.addScaled(sum.re(), 1, product.re());
      RealVectors.addScaled(sum.im(), 1, product.im());
    }
  }
}
