package capa.scene;

/**
 * A communication user, served by a stream of its own.
 *
 * @param noise the noise power at its one isotropic antenna, in W
 * @param sinr the minimum signal to interference and noise ratio that it needs, in dB
 */
public record User(Point position, double noise, double sinr) {

  /**
   * The limits of a user's SINR, in dB. No real link works outside them, and the computation would
   * lose its digits.
   */
  public static final int LOWEST_SINR = -50;

  public static final int HIGHEST_SINR = 90;

  /** A user that needs at least this many bit/s/Hz. */
  public static User ofRate(Point position, double noise, double rate) {
    return new User(
        position, noise, 10 * StrictMath.log10(StrictMath.expm1(rate * StrictMath.log(2))));
  }
}
