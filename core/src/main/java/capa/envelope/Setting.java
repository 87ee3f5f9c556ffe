package capa.envelope;

import capa.imaging.Samples;
import capa.imaging.Sharpness;
import capa.matrix.ComplexMatrix;
import capa.scene.Axis;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * What all fits to one echo share.
 *
 * @param free the axes along which a target may move
 * @param tones the polynomials in frequency
 * @param threshold how high noise reaches in the search, over its variance, in a sum of so many
 *     sets
 * @param noisePeak that for the samples' sets
 * @param clutterPeak the same for clutter, which may be alike in all sets and so averages out less
 */
record Setting(
    Samples samples,
    List<Axis> free,
    Sharpness sharpness,
    Polynomials tones,
    IntToDoubleFunction threshold,
    double noisePeak,
    double clutterPeak) {

  static Setting of(Samples samples, List<Axis> free, IntToDoubleFunction threshold) {
    return new Setting(
        samples,
        free,
        new Sharpness(samples),
        Polynomials.over(samples.wavenumbers()),
        threshold,
        threshold.applyAsDouble(samples.sets()),
        threshold.applyAsDouble(1) * samples.sets());
  }

  double wavelength() {
    return 2 * Math.PI / samples.meanWavenumber();
  }

  /** The same channels with a gain at each frequency. */
  Setting incoherent() {
    return of(samples.incoherent(), free, threshold);
  }

  /** Some values plus a multiple of the bodies' echoes. */
  ComplexMatrix plus(ComplexMatrix values, double factor, List<Body> bodies) {
    ComplexMatrix sum = values.times(1);
    bodies.forEach(body -> body.addTo(sum, factor, samples, tones));
    return sum;
  }
}
