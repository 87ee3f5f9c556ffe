package capa.kernel;

import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import capa.quadrature.Nodes;
import capa.scenario.BasisKind;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A run of nodes, short enough to stay in cache, with rows of complex values at those nodes. Every
 * row carries the root of the node's weight, so that the sum of a product of two rows is an
 * integral.
 */
public final class Tile {
  static final int CAPACITY = 256;
  static final double[] ONES = new double[CAPACITY];

  static {
    Arrays.fill(ONES, 1);
  }

  final double[] x;
  final double[] y;
  final double[] z;
  final double[] rootWeight;
  final double[] reciprocal;
  final double[] angle;
  final double[] factorRe;
  final double[] factorIm;
  final double[] partials = new double[2 * Kernel.BLOCK_HEIGHT * Kernel.BLOCK_WIDTH * Kernel.LANES];
  final double[][] re;
  final double[][] im;

  /** The number of nodes, padded to whole SIMD vectors with nodes of zero weight. */
  int padded;

  /** The index of the first node. */
  int start;

  int count;
  final Kernel kernel;

  /** Each node's time, if the nodes are those of a {@link MovingSource}. */
  double[] time = {};

  /** The velocity for which the nodes have been moved back along their times, if they have been. */
  @Nullable Point velocity;

  private @Nullable OtherLeg otherLeg;
  private @Nullable Nodes nodes;

  /** A tile for runs of this many nodes, or of {@link #CAPACITY} if that is less. */
  Tile(Kernel kernel, int rows, int nodes) {
    this.kernel = kernel;
    int length = roundedUp(Math.min(CAPACITY, nodes));
    x = new double[length];
    y = new double[length];
    z = new double[length];
    rootWeight = new double[length];
    reciprocal = new double[length];
    angle = new double[length];
    factorRe = new double[length];
    factorIm = new double[length];
    re = new double[rows][];
    im = new double[rows][];
    for (int row = 0; row < rows; row++) {
      re[row] = new double[length];
      im[row] = new double[length];
    }
  }

  private static int roundedUp(int nodes) {
    return (nodes + Kernel.LANES - 1) / Kernel.LANES * Kernel.LANES;
  }

  void moveTo(Nodes nodes, int firstNode) {
    this.nodes = nodes;
    start = firstNode;
    velocity = null;
    count = Math.min(CAPACITY, nodes.count() - start);
    padded = roundedUp(count);
    nodes.copy(start, count, x, y, z, rootWeight);
    // The padding repeats a real node, since any other point might coincide with a source.
    for (int i = count; i < padded; i++) {
      x[i] = x[0];
      y[i] = y[0];
      z[i] = z[0];
      rootWeight[i] = 0;
    }
  }

  /** Places the nodes as a source with this velocity sees them, each at its own time. */
  void follow(Point sourceVelocity, double[] times) {
    moveTo(Objects.requireNonNull(nodes), start);
    velocity = sourceVelocity;
    RealVectors.addScaled(x, -sourceVelocity.x(), times);
    RealVectors.addScaled(y, -sourceVelocity.y(), times);
    RealVectors.addScaled(z, -sourceVelocity.z(), times);
  }

  /** Writes a source's rows into the rows from {@code row} on, and returns the next free row. */
  public int fillResponse(Source source, int row) {
    kernel.distances(source, this);
    kernel.response(this, source.kind() != BasisKind.PHASE, re[row], im[row]);
    if (source.kind() == BasisKind.DERIVATIVE) {
      kernel.derivatives(source, this, row);
    }
    source.directivity().apply(source, this, row);
    Source.Leg leg = source.otherLeg();
    if (leg != null
        && leg.nodes().equals(nodes)
        && leg.directivity().equals(source.directivity())) {
      OtherLeg.multiply(this, row, source.kind(), this, row, OtherLeg.UNTURNED);
    } else if (leg != null) {
      if (otherLeg == null) {
        otherLeg = new OtherLeg(new Tile(kernel, Frame.ROWS, x.length));
      }
      otherLeg.multiply(source, leg, start, this, row);
    }
    return row + source.kind().functionsPerTarget();
  }

  /** Writes the rows of each source in turn, from {@code row} on, and returns the next free row. */
  public int fillResponse(List<Source> sources, int row) {
    int next = row;
    for (Source source : sources) {
      next = fillResponse(source, next);
    }
    return next;
  }

  /**
   * Multiplies {@code rows} rows from {@code row} on by a weighted sum of real basis functions,
   * which have a value for each node, or repeat. The rows from {@code to} on get the first row, as
   * it was, times each function.
   */
  public void modulate(int row, int rows, List<double[]> basis, ComplexMatrix weights, int to) {
    for (int i = 0; i < basis.size(); i++) {
      double[] function = re[to + i];
      double[] values = basis.get(i);
      for (int done = 0, from = start % values.length;
          done < count;
          done += values.length - from, from = 0) {
        System.arraycopy(
            values, from, function, done, Math.min(count - done, values.length - from));
      }
    }
    kernel.modulate(this, row, weights, to);
    for (int i = row; i < row + rows; i++) {
      kernel.applyFactors(this, i, i);
    }
  }

  /** Fills a row with a function of the node. */
  public void evaluate(int row, Field field) {
    clear(row);
    for (int i = 0; i < count; i++) {
      Complex value = field.at(start + i, x[i], y[i]);
      re[row][i] = value.re() * rootWeight[i];
      im[row][i] = value.im() * rootWeight[i];
    }
  }

  /**
   * Copies this tile's columns of a matrix that has one for each node, into rows from {@code row}
   * on.
   */
  public void load(ComplexMatrix values, int row) {
    for (int r = 0; r < values.rows(); r++) {
      System.arraycopy(values.re(), r * values.columns() + start, re[row + r], 0, count);
      System.arraycopy(values.im(), r * values.columns() + start, im[row + r], 0, count);
      Arrays.fill(re[row + r], count, padded, 0);
      Arrays.fill(im[row + r], count, padded, 0);
    }
  }

  /** The reverse of {@link #load}. */
  public void store(int row, ComplexMatrix values) {
    for (int r = 0; r < values.rows(); r++) {
      System.arraycopy(re[row + r], 0, values.re(), r * values.columns() + start, count);
      System.arraycopy(im[row + r], 0, values.im(), r * values.columns() + start, count);
    }
  }

  public void clear(int row) {
    Arrays.fill(re[row], 0);
    Arrays.fill(im[row], 0);
  }

  /** Sets a row to a constant amplitude, and keeps its phase. */
  public void setAmplitude(int row, double amplitude) {
    for (int i = 0; i < count; i++) {
      double length = Math.sqrt(re[row][i] * re[row][i] + im[row][i] * im[row][i]);
      double wanted = amplitude * rootWeight[i];
      re[row][i] = length > 0 ? re[row][i] * (wanted / length) : wanted;
      im[row][i] = length > 0 ? im[row][i] * (wanted / length) : 0;
    }
  }

  /** Adds a multiple of one row to another. */
  public void addScaled(int from, Complex factor, int to) {
    double a = factor.re();
    double b = factor.im();
    double[] fromRe = re[from];
    double[] fromIm = im[from];
    double[] toRe = re[to];
    double[] toIm = im[to];
    for (int i = 0; i < padded; i++) {
      toRe[i] += a * fromRe[i] - b * fromIm[i];
    }
    for (int i = 0; i < padded; i++) {
      toIm[i] += a * fromIm[i] + b * fromRe[i];
    }
  }

  /** Adds ∫ conj(row left + i) · (row right + j) to each entry (i, j) of the sum. */
  public void addProducts(int left, int right, ComplexMatrix sum) {
    for (int i = 0; i < sum.rows(); i += Kernel.BLOCK_HEIGHT) {
      for (int j = 0; j < sum.columns(); j += Kernel.BLOCK_WIDTH) {
        addBlock(left + i, sum.rows() - i, right + j, sum.columns() - j, sum, i, j);
      }
    }
  }

  /** As {@link #addProducts} of rows with themselves, for the upper triangle alone. */
  public void addGram(int first, ComplexMatrix sum) {
    addGram(first, sum, row -> row);
  }

  /** The same where a block of rows only needs the columns from some index on. */
  public void addGram(int first, ComplexMatrix sum, IntUnaryOperator firstColumn) {
    for (int i = 0; i < sum.rows(); i += Kernel.BLOCK_HEIGHT) {
      for (int j = firstColumn.applyAsInt(i); j < sum.columns(); j += Kernel.BLOCK_WIDTH) {
        addBlock(first + i, sum.rows() - i, first + j, sum.columns() - j, sum, i, j);
      }
    }
  }

  /** The integral of one row's squared magnitude. */
  public double energy(int row) {
    kernel.innerProduct(this, row, row);
    return total(2 * Kernel.LANES);
  }

  /**
   * Adds one block of products to the sum, from entry (i, j) on. It takes as many of these rows as
   * fit in a block.
   */
  void addBlock(int left, int lefts, int right, int rights, ComplexMatrix sum, int i, int j) {
    int height = Math.min(Kernel.BLOCK_HEIGHT, lefts);
    int width = Math.min(Kernel.BLOCK_WIDTH, rights);
    kernel.products(this, left, height, right, right + width - 1);
    for (int row = 0; row < height; row++) {
      for (int column = 0; column < width; column++) {
        int offset = 2 * Kernel.LANES * (Kernel.BLOCK_WIDTH * row + column);
        int entry = (i + row) * sum.columns() + j + column;
        sum.re()[entry] += total(offset);
        sum.im()[entry] += total(offset + Kernel.LANES);
      }
    }
  }

  double total(int offset) {
    double[] p = partials;
    return (p[offset] + p[offset + 1] + (p[offset + 2] + p[offset + 3]))
        + (p[offset + 4] + p[offset + 5] + (p[offset + 6] + p[offset + 7]));
  }

  /** A complex function of a node's index, x and y. */
  @FunctionalInterface
  public interface Field {
    Complex at(int node, double x, double y);
  }
}
