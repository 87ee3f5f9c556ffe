package capa.scenario;

/**
 * The largest jobs that capa takes. Each is far above real use, and bounds a job's time and memory.
 */
public final class Limits {
  public static final int TARGETS = 64;
  public static final int SNAPSHOTS = 8;
  public static final int UNCERTAIN_TARGETS = 16;

  /** Basis functions that cover the spread of all uncertain targets together. */
  public static final int SPREAD_FUNCTIONS = 768;

  /** Quadrature nodes, array elements or echo cells along one axis of an aperture. */
  public static final int NODES_PER_AXIS = 16_384;

  /** Quadrature nodes or array elements on one aperture. */
  public static final int NODES = 16_000_000;

  /** Complex samples in an echo, over all its snapshots. */
  public static final int ECHO_SAMPLES = 8_000_000;

  public static final int STARTS = 1000;
  public static final int ITERATIONS = 100_000;
  public static final int SPECTRUM_POINTS = 2001;

  /** Points in a beam pattern or a likelihood map. */
  public static final int MAP_POINTS = 250_000;

  private Limits() {}
}
