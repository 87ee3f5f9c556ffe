package capa.design;

import capa.bound.EchoGram;
import capa.matrix.ComplexMatrix;
import java.util.List;

/**
 * The trace for one sample of the positions, and its gradient with respect to each frequency's
 * illumination.
 */
final class SampleTrace {
  private final List<WhitenedProblem.Channel> channels;
  private final int stride;
  private final int size;
  private final FisherAccumulator fisher;
  private final ComplexMatrix transmitGram;
  private final ComplexMatrix echoGram;
  private final ComplexMatrix gramGradient;
  private int sample;

  SampleTrace(WhitenedProblem problem) {
    channels = problem.channels();
    stride = problem.parameters().rows();
    size = stride * problem.targetCount();
    fisher = FisherAccumulator.of(problem.parameters(), problem.targetCount());
    transmitGram = new ComplexMatrix(size, size);
    echoGram = new ComplexMatrix(size, size);
    gramGradient = new ComplexMatrix(size, size);
  }

  /** The trace for one sample's columns of each frequency's illumination, or infinity. */
  double evaluate(int index, List<ComplexMatrix> illuminations) {
    sample = index;
    for (int f = 0; f < channels.size(); f++) {
      correlate(illuminations.get(f), sample * size);
      EchoGram.fill(channels.get(f).receiveGrams().get(sample), transmitGram, echoGram, stride);
      fisher.add(f, echoGram);
    }
    return fisher.trace();
  }

  /**
   * The negative gradient Γ with respect to one frequency's transmit Gram matrix K, so that the
   * trace changes by −Σ Γ ⊙ dK. Call {@link #evaluate} first. The next call overwrites the result.
   */
  ComplexMatrix gramGradient(int frequency) {
    EchoGram.adjoint(
        channels.get(frequency).receiveGrams().get(sample),
        fisher.weights(frequency),
        gramGradient,
        stride);
    return gramGradient;
  }

  /**
   * Overwrites the evaluated sample's columns of {@code result} with Γ h, for each snapshot's h.
   */
  void illuminationGradient(int frequency, ComplexMatrix illumination, ComplexMatrix result) {
    gramGradient(frequency);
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

  private void correlate(ComplexMatrix illumination, int column) {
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
