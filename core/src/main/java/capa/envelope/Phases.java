package capa.envelope;

/** exp(−jk path) in each channel, at one frequency after another. */
final class Phases {
  /** Steps of the wavenumber that differ by less than this phase, in radians, are the same. */
  private static final double SAME_STEP = 1e-9;

  final double[] re;
  final double[] im;
  private final double[] paths;
  private final double[] stepRe;
  private final double[] stepIm;
  private double wavenumber = Double.NaN;
  private double step = Double.NaN;

  Phases(double[] paths) {
    this.paths = paths;
    re = new double[paths.length];
    im = new double[paths.length];
    stepRe = new double[paths.length];
    stepIm = new double[paths.length];
  }

  /** In an even band each frequency follows from the last by one product, without a sine. */
  void moveTo(double next) {
    if (Double.isNaN(wavenumber)) {
      fill(next, re, im);
      wavenumber = next;
      return;
    }
    if (!(Math.abs((next - wavenumber - step) * paths[0]) < SAME_STEP)) {
      step = next - wavenumber;
      fill(step, stepRe, stepIm);
    }
    wavenumber += step;
    for (int c = 0; c < re.length; c++) {
      double turned = re[c] * stepRe[c] - im[c] * stepIm[c];
      im[c] = re[c] * stepIm[c] + im[c] * stepRe[c];
      re[c] = turned;
    }
  }

  private void fill(double k, double[] cos, double[] sin) {
    for (int c = 0; c < paths.length; c++) {
      cos[c] = Math.cos(k * paths[c]);
      sin[c] = -Math.sin(k * paths[c]);
    }
  }
}
