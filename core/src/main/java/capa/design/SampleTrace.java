package capa.design;

import capa.bound.EchoGram;
import capa.bound.TransmitGram;
import capa.matrix.ComplexMatrix;
import capa.matrix.RowBlock;
import java.util.List;

/**
 * The trace for one sample of the positions, and its gradient with respect to each frequency's
 * illumination.
 */
final class SampleTrace {
  /** With this many rows for all targets, matrix products are quicker than plain loops. */
  private static final int WIDE = 24;

  private final List<WhitenedProblem.Channel> channels;
  private final int stride;
  private final int size;
  private final int instants;
  private final FisherAccumulator fisher;
  private final RowBlock rows;
  private final ComplexMatrix term;
  private final ComplexMatrix transmitGram;
  private final ComplexMatrix echoGram;
  private final ComplexMatrix gramGradient;
  private int sample;

  SampleTrace(WhitenedProblem problem, int snapshots) {
    channels = problem.channels();
    stride = problem.parameters().rows();
    size = stride * problem.targetCount();
    fisher = FisherAccumulator.of(problem);
    instants = problem.instants();
    rows = new RowBlock(snapshots, size);
    term = new ComplexMatrix(size, size);
    transmitGram = new ComplexMatrix(size, size);
    echoGram = new ComplexMatrix(size, size);
    gramGradient = new ComplexMatrix(size, size);
  }

  /** The trace for one sample's columns of each frequency's illumination, or infinity. */
  double evaluate(int index, List<ComplexMatrix> illuminations) {
    sample = index;
    for (int f = 0; f < channels.size(); f++) {
      WhitenedProblem.Channel channel = channels.get(f);
      for (int j = 0, at = sample * instants; j < instants; j++, at++) {
        if (channel.weights().isEmpty()) {
          correlate(illuminations.get(f), at * size);
        } else {
          TransmitGram.fill(
              illuminations.get(f), at * size, channel.weights().get(at), transmitGram, stride);
        }
        EchoGram.fill(
            channel.receiveGrams().get(at), transmitGram, j == 0 ? echoGram : term, stride);
        if (j > 0) {
          echoGram.add(term);
        }
      }
      fisher.add(f, echoGram);
    }
    return fisher.trace();
  }

  /**
   * The negative gradient with respect to the covariance of the currents that one slot sends at one
   * frequency, times a factor. Call {@link #evaluate} first; then any thread may call this.
   */
  ComplexMatrix covarianceGradient(int frequency, int slot, double factor) {
    WhitenedProblem.Channel channel = channels.get(frequency);
    ComplexMatrix echoGradient = fisher.weights(frequency).times(factor);
    int rank = channel.delivered().rows();
    ComplexMatrix sum = new ComplexMatrix(rank, rank);
    for (int j = 0, at = sample * instants; j < instants; j++, at++) {
      ComplexMatrix gradient = new ComplexMatrix(size, size);
      EchoGram.adjoint(channel.receiveGrams().get(at), echoGradient, gradient, stride);
      if (!channel.weights().isEmpty()) {
        gradient = TransmitGram.weighted(gradient, channel.weights().get(at), slot, stride);
      }
      ComplexMatrix delivered = channel.delivered().block(0, rank, at * size, size);
      sum.add(delivered.conjugate().times(gradient).times(delivered.transpose()));
    }
    return sum;
  }

  /**
   * Overwrites the evaluated sample's columns of {@code result} with Γ h, for each snapshot's h. Γ
   * is the negative gradient with respect to the transmit Gram matrix K, so that the trace changes
   * by −Σ Γ ⊙ dK.
   */
  void illuminationGradient(int frequency, ComplexMatrix illumination, ComplexMatrix result) {
    List<ComplexMatrix> weights = channels.get(frequency).weights();
    ComplexMatrix echoGradient = fisher.weights(frequency);
    for (int j = 0, at = sample * instants; j < instants; j++, at++) {
      EchoGram.adjoint(
          channels.get(frequency).receiveGrams().get(at), echoGradient, gramGradient, stride);
      if (weights.isEmpty()) {
        applyGradient(illumination, result);
      } else {
        TransmitGram.adjoint(
            illumination, at * size, weights.get(at), gramGradient, result, stride);
      }
    }
  }

  /** The quicker form of {@link TransmitGram#adjoint} for one instant with no weights. */
  private void applyGradient(ComplexMatrix illumination, ComplexMatrix result) {
    if (size >= WIDE) {
      rows.load(illumination, sample * size);
      rows.timesConjugate(gramGradient, result, sample * size);
      return;
    }
    double[] hr = illumination.re();
    double[] hi = illumination.im();
    for (int start = sample * size; start < hr.length; start += illumination.columns()) {
      for (int a = 0; a < size; a++) {
        double re = 0;
        double im = 0;
        for (int b = 0; b < size; b++) {
          re +=
              gramGradient.re()[a * size + b] * hr[start + b]
                  - gramGradient.im()[a * size + b] * hi[start + b];
          im +=
              gramGradient.re()[a * size + b] * hi[start + b]
                  + gramGradient.im()[a * size + b] * hr[start + b];
        }
        result.re()[start + a] = re;
        result.im()[start + a] = im;
      }
    }
  }

  /** The quicker form of {@link TransmitGram#fill} for one instant with no weights. */
  private void correlate(ComplexMatrix illumination, int column) {
    if (size >= WIDE) {
      rows.load(illumination, column);
      rows.gram(transmitGram);
      return;
    }
    double[] hr = illumination.re();
    double[] hi = illumination.im();
    for (int a = 0; a < size; a++) {
      for (int b = a; b < size; b++) {
        double re = 0;
        double im = 0;
        for (int start = column; start < hr.length; start += illumination.columns()) {
          re += hr[start + a] * hr[start + b] + hi[start + a] * hi[start + b];
          im += hr[start + a] * hi[start + b] - hi[start + a] * hr[start + b];
        }
        transmitGram.re()[a * size + b] = re;
        transmitGram.im()[a * size + b] = im;
      }
    }
    transmitGram.mirrorUpperTriangle();
  }
}
