package capa.kernel;

/**
 * The loops in which capa spends its time. The vector and scalar twins do the same operations in
 * the same order, so they agree to the last bit, whatever the machine's vector width.
 */
interface Kernel {
  /**
   * Sums are kept as this many interleaved partial sums, and arrays are padded to a multiple of it.
   */
  int LANES = 8;

  /** Products are formed for up to this many left rows at once. */
  int BLOCK_HEIGHT = 4;

  /** And for up to this many right rows. */
  int BLOCK_WIDTH = 2;

  /** Adding and subtracting this rounds a double to a whole number. */
  double ROUNDER = 0x1.8p52;

  // Taylor coefficients; on [−π/4, π/4] the first term left out is below 5e-17.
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
   * For each node: 1/d into the tile's {@code reciprocal}, and a quarter of the reduced phase −kd
   * into its {@code angle}.
   */
  void distances(Source source, Tile tile);

  /**
   * Fills a row with exp(−jkd) times the root weight, and times 1/d if it {@code decays}. Follows
   * {@link #distances}.
   */
  void response(Tile tile, boolean decays, double[] re, double[] im);

  /**
   * Fills the three rows after a source's response with its centred derivatives. Follows {@link
   * #response}.
   */
  void derivatives(Source source, Tile tile, int row);

  /**
   * Fills the tile's {@code factorRe} and {@code factorIm} with one pair's factor at each node of a
   * grid: its row of those along x times its row of those along y, conjugated if {@code sign} is
   * −1.
   */
  void factors(Tile tile, FilonFactors factors, int pair, double sign);

  /** Fills one row with another, or with itself, times the {@link #factors}. */
  void weigh(Tile tile, int from, int to);

  /**
   * The partial sums of conj(left) · right into the tile's {@code partials}, real part then
   * imaginary, and then those of |left|².
   */
  void match(Tile tile, int left, int right);

  /**
   * The partial sums of conj(left) · right into the tile's {@code partials}: for each of {@code
   * height} rows from {@code left} on, with row c and then row d, real part then imaginary.
   */
  void products(Tile tile, int left, int height, int c, int d);
}
