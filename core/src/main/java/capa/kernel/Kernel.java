package capa.kernel;

import capa.matrix.ComplexMatrix;

/**
 * The inner loops, in which capa spends most of its time. The vector and the scalar implementation
 * do the same operations in the same order, so they agree to the last bit at any vector width.
 */
interface Kernel {
  /**
   * Sums are kept as this many interleaved partial sums, and arrays are padded to a multiple of it.
   */
  int LANES = 8;

  /** Products are formed for up to this many left rows at once. */
  int BLOCK_HEIGHT = 4;

  /** Products are formed for up to this many right rows at once. */
  int BLOCK_WIDTH = 2;

  /** Adding and subtracting this rounds a double to a whole number. */
  double ROUNDER = 0x1.8p52;

  // These are the Taylor coefficients of sine and cosine. On [−π/4, π/4] the first term that is
  // left out is below 5e-17.
  double SIN3 = -1.0 / 6;
  double SIN5 = -SIN3 / (4 * 5);
  double SIN7 = -SIN5 / (6 * 7);
  double SIN9 = -SIN7 / (8 * 9);
  double SIN11 = -SIN9 / (10 * 11);
  double SIN13 = -SIN11 / (12 * 13);
  double SIN15 = -SIN13 / (14 * 15);
  double COS2 = -1.0 / 2;
  double COS4 = -COS2 / (3 * 4);
  double COS6 = -COS4 / (5 * 6);
  double COS8 = -COS6 / (7 * 8);
  double COS10 = -COS8 / (9 * 10);
  double COS12 = -COS10 / (11 * 12);
  double COS14 = -COS12 / (13 * 14);
  double COS16 = -COS14 / (15 * 16);

  String name();

  /**
   * Computes each node's distance d from a source. It stores 1/d in the tile's {@code reciprocal},
   * and a quarter of the range-reduced phase −kd in its {@code angle}.
   */
  void distances(Source source, Tile tile);

  /**
   * Fills a row with exp(−jkd) times the root of the node's weight, and times 1/d if it {@code
   * decays}. Call {@link #distances} first.
   */
  void response(Tile tile, boolean decays, double[] re, double[] im);

  /**
   * Fills the three rows after a source's response with its centred derivatives. Call {@link
   * #response} first.
   */
  void derivatives(Source source, Tile tile, int row);

  /**
   * Fills the tile's {@code factorRe} and {@code factorIm} with Filon's factor for one pair of
   * points at each node. That is the factor along x times the factor along y, conjugated if {@code
   * sign} is −1.
   */
  void factors(Tile tile, FilonFactors factors, int pair, double sign);

  /**
   * Multiplies the row {@code from} by the {@link #factors}, and stores it in the row {@code to},
   * which may be the same.
   */
  void applyFactors(Tile tile, int from, int to);

  /**
   * Replaces a response a and its derivatives, from {@code row} on, by a b and (∂a) b + a (∂b). The
   * other rows hold b, and may be the same rows.
   *
   * @param rotation turns the derivatives of b into the axes of those of a, row by row
   */
  void productRule(Tile tile, int row, Tile other, int otherRow, double[] rotation);

  /**
   * Takes real functions in the rows from {@code to} on. It makes their weighted sum the tile's
   * factors, and multiplies each of them by {@code row}.
   */
  void modulate(Tile tile, int row, ComplexMatrix weights, int to);

  /**
   * Stores three sets of partial sums in the tile's {@code partials}: the real part of conj(left) ·
   * right, its imaginary part, and |left|².
   */
  void innerProduct(Tile tile, int left, int right);

  /**
   * Stores the partial sums of a block of inner products in the tile's {@code partials}. For each
   * of the {@code height} rows from {@code left} on, it stores the conjugate times row c and then
   * times row d, each with its real part first.
   */
  void products(Tile tile, int left, int height, int c, int d);
}
