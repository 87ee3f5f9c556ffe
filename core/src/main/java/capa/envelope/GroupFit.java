package capa.envelope;

import capa.imaging.Samples;
import capa.matrix.ComplexMatrix;
import capa.matrix.Whitening;
import capa.scene.Complex;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Neighbouring bodies with the gains that fit some samples best, given their envelopes. */
final class GroupFit {
  /**
   * Two targets a third of a beam apart and in opposite phase have three times their joint energy.
   */
  private static final double CANCELLING = 4;

  final Setting setting;
  final Moments moments;
  final List<Body> bodies = new ArrayList<>();

  /** The energy of the bodies' joint echo. */
  final double explained;

  /** The functions' inner products with each row of what is left. */
  final ComplexMatrix left;

  /** For each frequency, the Gram matrix times each body's envelope, a column for each body. */
  final ComplexMatrix[] overlaps;

  /** For each set, W with WWᴴ the inverse of the Gram matrix of the bodies' echoes. */
  final ComplexMatrix[] whiteners;

  GroupFit(Setting setting, Moments moments, List<Body> start) {
    this.setting = setting;
    this.moments = moments;
    Samples samples = setting.samples();
    int count = start.size();
    int size = moments.products.columns();
    List<ComplexMatrix> spectra =
        start.stream().map(body -> body.spectrum(setting.tones())).toList();
    overlaps = new ComplexMatrix[samples.frequencies()];
    whiteners = new ComplexMatrix[samples.sets()];
    ComplexMatrix gram = new ComplexMatrix(count, count);
    ComplexMatrix matches = new ComplexMatrix(samples.sets(), count);
    for (int f = 0; f < overlaps.length; f++) {
      ComplexMatrix envelopes = new ComplexMatrix(count, size);
      for (int n = 0; n < count; n++) {
        ComplexMatrix spectrum = spectra.get(n);
        envelopes.setBlock(
            n, moments.functions.get(n).first(), spectrum.block(f, 1, 0, spectrum.columns()));
      }
      overlaps[f] = envelopes.conjugate().times(moments.grams[f]).adjoint();
      gram = samples.coherent() ? gram : new ComplexMatrix(count, count);
      gram.add(envelopes.conjugate().times(overlaps[f]));
      boolean complete = !samples.coherent() || f == overlaps.length - 1;
      ComplexMatrix whitener = complete ? Whitening.of(gram, Whitening.INDEPENDENT).matrix() : gram;
      for (int row = f * samples.snapshots(); row < (f + 1) * samples.snapshots(); row++) {
        int set = samples.setOf(row);
        ComplexMatrix match = moments.products.block(row, 1, 0, size).times(envelopes.adjoint());
        matches.setBlock(set, 0, matches.block(set, 1, 0, count).plus(1, match));
        whiteners[set] = whitener;
      }
    }
    ComplexMatrix gains = new ComplexMatrix(samples.sets(), count);
    double energy = 0;
    for (int set = 0; set < samples.sets(); set++) {
      ComplexMatrix white = matches.block(set, 1, 0, count).times(whiteners[set].conjugate());
      energy += white.normSquared();
      gains.setBlock(set, 0, white.times(whiteners[set].transpose()));
    }
    explained = energy;
    left = new ComplexMatrix(moments.products.rows(), size);
    for (int row = 0; row < left.rows(); row++) {
      ComplexMatrix echo =
          gains
              .block(samples.setOf(row), 1, 0, count)
              .times(overlaps[row / samples.snapshots()].transpose());
      left.setBlock(row, 0, moments.products.block(row, 1, 0, size).plus(-1, echo));
    }
    for (int n = 0; n < count; n++) {
      bodies.add(start.get(n).withGains(gains.block(0, samples.sets(), n, 1).transpose()));
    }
  }

  boolean arePoints() {
    return bodies.stream().allMatch(Body::isPoint);
  }

  /** Whether bodies in one place imitate something else by large echoes that all but cancel. */
  boolean isDegenerate() {
    return !(IntStream.range(0, bodies.size()).mapToDouble(this::pointEnergy).sum()
        < CANCELLING * explained);
  }

  /** The gain of a body in one row of the samples. */
  Complex gain(int body, int row) {
    return bodies.get(body).gains().get(0, setting.samples().setOf(row));
  }

  /** The energy of a body's echo without its envelope. */
  double pointEnergy(int body) {
    int first = moments.functions.get(body).first();
    Samples samples = setting.samples();
    return bodies.get(body).gains().normSquared()
        * moments.grams[0].get(first, first).re()
        * samples.values().rows()
        / samples.sets();
  }

  /** The energy that would be lost if the others had to stand in for a body, as they are. */
  double ownEnergy(int body) {
    double energy = 0;
    for (int set = 0; set < whiteners.length; set++) {
      double variance = whiteners[set].block(body, 1, 0, whiteners[set].columns()).normSquared();
      energy += variance > 0 ? bodies.get(body).gains().get(0, set).absSquared() / variance : 0;
    }
    return energy;
  }
}
