package capa.scene;

/**
 * A communication user, served by a stream of its own.
 *
 * @param noise at its one isotropic antenna, in W
 * @param sinr the least that it needs, in dB
 */
public record User(Point position, double noise, double sinr) {

  /** No link works outside these SINRs, in dB, and beyond them the digits run out. */
  public static final int LOWEST_SINR = -50;

  public static final int HIGHEST_SINR = 90;

  /** A user that needs at least this many bit/s/Hz. */
  public static User ofRate(Point position, double noise, double rate) {
    return new User(
        position, noise, 10 * StrictMath.log10(StrictMath.expm1(rate * StrictMath.log(2))));
  }
}
