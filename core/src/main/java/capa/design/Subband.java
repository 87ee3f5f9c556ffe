package capa.design;

import capa.matrix.Batch;
import capa.matrix.ComplexMatrix;
import java.util.ArrayList;
import java.util.List;

/**
 * A run of frequencies of a {@link BatchedTrace}, with its workspace. Each instant of each
 * frequency takes one lane of a {@link Batch}.
 */
final class Subband {
  private final List<Tables> tables;
  private final EchoMaps maps;
  private final boolean timed;
  private final int perFrequency;
  private final Batch coordinates;
  private final Batch illumination;
  private final Batch transmitGram;
  private final Batch echoGram;
  private final Batch term;

  /** The weighted illumination of each batch, which the gradient needs again. */
  private final List<Batch> weighted = new ArrayList<>();

  /**
   * What is only read of one batch, and so is shared by all descents. Spare lanes hold zeros.
   *
   * @param frequencies the index in the band of each used lane's frequency
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Tables(int[] frequencies, Batch receiveGram, Batch delivered, Batch weights) {
    /** The batches of the frequencies in [from, to). */
    static List<Tables> of(WhitenedProblem problem, int from, int to) {
      int instants = problem.instants();
      int targets = problem.targetCount();
      int size = problem.parameters().rows() * targets;
      List<Tables> batches = new ArrayList<>();
      for (int first = from * instants; first < to * instants; first += Batch.LANES) {
        Tables batch =
            new Tables(
                new int[Math.min(Batch.LANES, to * instants - first)],
                new Batch(size * (size + 1) / 2),
                new Batch(problem.rank() * size),
                new Batch(
                    problem.parameters().hasVelocity() ? problem.slots() * targets * targets : 0));
        for (int lane = 0; lane < batch.frequencies.length; lane++) {
          batch.frequencies[lane] = (first + lane) / instants;
          batch.fill(
              lane, problem.channels().get(batch.frequencies[lane]), (first + lane) % instants);
        }
        batches.add(batch);
      }
      return batches;
    }

    private void fill(int lane, WhitenedProblem.Channel channel, int instant) {
      ComplexMatrix gram = channel.receiveGrams().get(instant);
      int size = gram.rows();
      for (int a = 0; a < size; a++) {
        copy(gram, a * size + a, size - a, receiveGram, EchoMaps.packed(a, a, size), lane);
      }
      ComplexMatrix all = channel.delivered();
      for (int c = 0; c < all.rows(); c++) {
        copy(all, c * all.columns() + instant * size, size, delivered, c * size, lane);
      }
      if (!channel.weights().isEmpty()) {
        ComplexMatrix pairs = channel.weights().get(instant);
        copy(pairs, 0, pairs.re().length, weights, 0, lane);
      }
    }
  }

  Subband(WhitenedProblem problem, int snapshots, List<Tables> tables, EchoMaps maps) {
    this.tables = tables;
    this.maps = maps;
    timed = problem.parameters().hasVelocity();
    perFrequency = snapshots * problem.rank();
    coordinates = maps.coordinateGradient.newResult();
    illumination = maps.illuminate.newResult();
    transmitGram = maps.transmitGram.newResult();
    echoGram = maps.echoGram.newResult();
    term = maps.echoGram.newResult();
    tables.forEach(batch -> weighted.add(maps.weigh.newResult()));
  }

  /** Copies a run of a matrix's entries into one lane. */
  static void copy(ComplexMatrix matrix, int from, int count, Batch batch, int to, int lane) {
    batch.set(to, count, lane, matrix.re(), from, matrix.im(), from);
  }

  /** These frequencies' share of the upper triangle of the echo's Gram matrix at a point. */
  ComplexMatrix evaluate(double[] point) {
    for (int i = 0; i < tables.size(); i++) {
      Tables batch = tables.get(i);
      for (int lane = 0; lane < batch.frequencies.length; lane++) {
        int at = batch.frequencies[lane] * perFrequency;
        coordinates.set(0, perFrequency, lane, point, at, point, point.length / 2 + at);
      }
      Batch plain = timed ? illumination : weighted.get(i);
      maps.illuminate.apply(batch.delivered, coordinates, plain);
      if (timed) {
        maps.weigh.apply(batch.weights, plain, weighted.get(i));
      }
      maps.transmitGram.apply(plain, weighted.get(i), transmitGram);
      maps.echoGram.apply(batch.receiveGram, transmitGram, i == 0 ? echoGram : term);
      if (i > 0) {
        echoGram.add(term);
      }
    }
    ComplexMatrix sum = new ComplexMatrix(maps.size, maps.size);
    for (int lane = 0; lane < Batch.LANES; lane++) {
      echoGram.addTo(lane, sum.re(), 0, sum.im(), 0);
    }
    return sum;
  }

  /**
   * Adds these frequencies' part of the gradient at the point last evaluated, given the gradient
   * with respect to the echo's Gram matrix in every lane.
   */
  void addGradient(Batch echoGradient, double[] gradient) {
    for (int i = 0; i < tables.size(); i++) {
      Tables batch = tables.get(i);
      // Each gradient takes the place of what it belongs to.
      maps.gramGradient.apply(batch.receiveGram, echoGradient, transmitGram);
      maps.illuminationGradient.apply(transmitGram, weighted.get(i), illumination);
      maps.coordinateGradient.apply(batch.delivered, illumination, coordinates);
      for (int lane = 0; lane < batch.frequencies.length; lane++) {
        int at = batch.frequencies[lane] * perFrequency;
        coordinates.addTo(lane, gradient, at, gradient, gradient.length / 2 + at);
      }
    }
  }
}
