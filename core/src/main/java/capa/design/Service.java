package capa.design;

/**
 * The SINR and the rate that one user achieves.
 *
 * @param sinr in dB
 * @param rate in bit/s/Hz
 */
public record Service(double sinr, double rate) {

  static Service of(double ratio) {
    return new Service(
        10 * StrictMath.log10(Math.max(1e-30, ratio)), StrictMath.log1p(ratio) / StrictMath.log(2));
  }
}
