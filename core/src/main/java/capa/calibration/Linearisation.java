package capa.calibration;

import capa.matrix.ComplexMatrix;
import capa.model.Hardware;
import capa.model.ImperfectEchoes;
import capa.model.Measurements;
import capa.parallel.Work;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Complex;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The real least-squares problem of targets and errors near some values of them, in units of the
 * noise. It comes in one block of rows for each receiving element, whose errors touch no other
 * block.
 *
 * <p>A block's columns are its element's own errors; the targets' unknowns and the two parts of
 * their gains; the {@link #modes} of the transmitter's errors; and last the residual.
 */
final class Linearisation {
  /** The blocks that are made together hold about this many numbers. */
  private static final int RUN_ENTRIES = 1_000_000;

  /** The nodes of a perfect receiver are taken in blocks of this many. */
  private static final int PERFECT_NODES = 32;

  /** Sums have at most this many parts, so that they do not depend on the number of cores. */
  private static final int MAX_PARTS = 4;

  private final ImperfectEchoes echoes;
  private final Hardware hardware;
  private final Measurements data;
  private final int[][] nodesOf;

  /** Whether each channel has antennas of its own. The errors of both are then its block's own. */
  private final boolean scan;

  private final List<double[]> modes;

  Linearisation(ImperfectEchoes echoes) {
    this.echoes = echoes;
    hardware = echoes.hardware();
    data = echoes.model().data();
    int[] elements = echoes.receivingElements();
    int nodes = elements.length;
    boolean perfect = hardware.rx().values().length == 0;
    scan =
        data.channels().tx() != null
            && hardware.tx().elements() == nodes
            && (perfect || hardware.rx().elements() == nodes);
    int[] blockOf =
        perfect
            ? IntStream.range(0, nodes).map(node -> scan ? node : node / PERFECT_NODES).toArray()
            : elements;
    nodesOf = grouped(blockOf, perfect ? blockOf[nodes - 1] + 1 : hardware.rx().elements());
    int errors = hardware.tx().values().length;
    modes =
        echoes.sendingElement(0, 0) < 0
            ? echoes.modes()
            : new AbstractList<>() {
              @Override
              public double[] get(int index) {
                double[] unit = new double[errors];
                unit[index] = 1;
                return unit;
              }

              @Override
              public int size() {
                return scan ? 0 : errors;
              }
            };
  }

  private void requireLittleWork() {
    double work = 4.0 * data.sampleCount() * width() * width();
    if (work > Limits.CALIBRATION_WORK) {
      throw new RejectedException(
          Notice.of(
              "too-large",
              modes.size() > unknowns() ? "tx.errors" : "rx.errors",
              "ties %d samples to %d unknowns of the targets and %d of the transmitter, which takes %.2g operations, but the limit is %.2g; use fewer samples or targets, or a coherent band",
              data.sampleCount(),
              unknowns(),
              modes.size(),
              work,
              Limits.CALIBRATION_WORK));
    }
  }

  private static int[][] grouped(int[] groupOf, int groups) {
    int[] counts = new int[groups];
    Arrays.stream(groupOf).forEach(group -> counts[group]++);
    int[][] members = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int node = groupOf.length - 1; node >= 0; node--) {
      members[groupOf[node]][--counts[groupOf[node]]] = node;
    }
    return members;
  }

  ImperfectEchoes echoes() {
    return echoes;
  }

  int blocks() {
    return nodesOf.length;
  }

  int[] nodesOf(int block) {
    return nodesOf[block];
  }

  /** Among the columns that the blocks share, the first of the gains that a row has. */
  int firstGain(int frequency, int row) {
    return derivatives() + 2 * echoes.targets().size() * echoes.gainIndex(frequency, row);
  }

  /** The same for the modes that a sample has. */
  int firstMode(int row, int node) {
    return unknowns()
        + Math.max(0, echoes.sendingElement(row, node)) * hardware.tx().kinds().length;
  }

  /** The number of the targets' unknowns, without their gains. */
  int derivatives() {
    return echoes.targets().size() * echoes.model().parameters().derivatives();
  }

  /** The same with both parts of each gain. */
  int unknowns() {
    return derivatives() + 2 * echoes.gains().re().length;
  }

  /**
   * Orthonormal combinations of the transmitter's errors, through which alone those reach the
   * blocks.
   */
  List<double[]> modes() {
    return modes;
  }

  /** The number of errors that a block has of its own. */
  int own() {
    return hardware.rx().kinds().length
        + (!scan
            ? 0
            : (int)
                IntStream.range(0, hardware.tx().kinds().length)
                    .filter(i -> hardware.receiverIndex(i) < 0)
                    .count());
  }

  int width() {
    return own() + unknowns() + modes.size() + 1;
  }

  /**
   * All errors are numbered in one list, the receiver's first. This is the number of one of a
   * block's own.
   */
  int errorOf(int block, int column) {
    int received = hardware.rx().kinds().length;
    return column < received
        ? block * received + column
        : hardware.rx().values().length + block * hardware.tx().kinds().length + column - received;
  }

  /** The same for one of the transmitter's. One that the receiver shares has the receiver's. */
  int errorOf(int txIndex) {
    return hardware.receiverIndex(txIndex) < 0
        ? hardware.rx().values().length + txIndex
        : hardware.receiverIndex(txIndex);
  }

  /** The values of all errors, in that list. */
  double[] errors() {
    return DoubleStream.concat(
            Arrays.stream(hardware.rx().values()), Arrays.stream(hardware.tx().values()))
        .toArray();
  }

  /**
   * Takes one block: its index, and its columns, which end in {@link #own} rows of zeros for a
   * prior.
   */
  @FunctionalInterface
  interface Visitor<T> {
    void accept(T sum, int block, double[][] columns);
  }

  /** Visits every block, on all cores, and returns the parts' sums. */
  <T> List<T> visit(Supplier<T> zero, Visitor<T> visitor) {
    requireLittleWork();
    long entries = 2L * data.frequencyCount() * data.samples().get(0).re().length * width();
    int runs =
        (int)
            Math.min(blocks(), Math.max(entries > RUN_ENTRIES / 10 ? 2 : 1, entries / RUN_ENTRIES));
    int parts = Math.min(runs, MAX_PARTS);
    return Work.map(
        parts,
        true,
        part -> {
          T sum = zero.get();
          for (int run = runs * part / parts; run < runs * (part + 1) / parts; run++) {
            int first = (int) ((long) blocks() * run / runs);
            double[][][] columns = columns(first, (int) ((long) blocks() * (run + 1) / runs));
            for (int i = 0; i < columns.length; i++) {
              visitor.accept(sum, first + i, columns[i]);
            }
          }
          return sum;
        });
  }

  private double[][][] columns(int from, int to) {
    int rows = data.samples().get(0).rows();
    int own = own();
    int width = width();
    int[] nodes =
        IntStream.range(from, to).flatMap(block -> Arrays.stream(nodesOf[block])).toArray();
    double[][][] blocks =
        IntStream.range(from, to)
            .mapToObj(
                block ->
                    new double[width]
                        [2 * data.frequencyCount() * rows * nodesOf[block].length + own])
            .toArray(double[][][]::new);
    for (int instant = 0; instant < data.frequencyCount() * rows; instant++) {
      Work.checkCancelled();
      ComplexMatrix values = echoes.at(instant / rows, instant % rows, nodes);
      for (int block = from, column = 0; block < to; block++) {
        for (int i = 0; i < nodesOf[block].length; i++, column++) {
          if (data.weights().isEmpty() || data.weights().get(instant)[nodes[column]] > 0) {
            new Sample(
                    values, column, blocks[block - from], 2 * (instant * nodesOf[block].length + i))
                .write(instant / rows, instant % rows, nodes[column], own);
          }
        }
      }
    }
    return blocks;
  }

  /** Copies one column of {@link ImperfectEchoes#at} into two rows of a block. */
  private final class Sample {
    private final ComplexMatrix values;
    private final int source;
    private final double[][] columns;
    private final int row;
    private final double scale = Math.sqrt(2 / data.noise());

    Sample(ComplexMatrix values, int source, double[][] columns, int row) {
      this.values = values;
      this.source = source;
      this.columns = columns;
      this.row = row;
    }

    void write(int frequency, int sampleRow, int node, int own) {
      add(
          columns.length - 1,
          data.samples().get(frequency).get(sampleRow, node).minus(values.get(0, source)));
      int next = 1;
      for (int i = 0; i < derivatives(); i++) {
        add(own + i, values.get(next++, source));
      }
      int column = own + firstGain(frequency, sampleRow);
      for (int n = 0; n < echoes.targets().size(); n++) {
        Complex unit = values.get(next++, source);
        add(column++, unit);
        add(column++, new Complex(-unit.im(), unit.re()));
      }
      int received = hardware.rx().kinds().length;
      for (int i = 0; i < received; i++) {
        add(i, values.get(next++, source));
      }
      int firstMode = own + firstMode(sampleRow, node);
      for (int i = 0; next < values.rows(); i++) {
        add(
            !scan
                ? firstMode + i
                : hardware.receiverIndex(i) < 0 ? received + i : hardware.receiverIndex(i),
            values.get(next++, source));
      }
    }

    private void add(int column, Complex value) {
      columns[column][row] += scale * value.re();
      columns[column][row + 1] += scale * value.im();
    }
  }
}
