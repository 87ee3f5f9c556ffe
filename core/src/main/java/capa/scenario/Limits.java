package capa.scenario;

import capa.scene.Plane;
import capa.scene.Scene;

/**
 * The largest jobs that capa takes. Each is far above real use, and bounds a job's time and memory.
 */
public final class Limits {
  public static final int TARGETS = 64;
  public static final int SNAPSHOTS = 8;
  public static final int USERS = 16;
  public static final int PHASE_BITS = 8;

  /**
   * The most samples of a given current, or phases of a designed one, over all snapshots. A message
   * can carry no more.
   */
  public static final int CURRENT_SAMPLES = 1_000_000;

  public static final int FREQUENCIES = 4096;

  /** The pulses of one coherent processing interval. */
  public static final int PULSES = 4096;

  /** Elements of a line, a grid or a circle. */
  public static final int ELEMENTS = 1_000_000;

  /** The most elements in an explicit list, which travels with every message. */
  public static final int LISTED_ELEMENTS = 100_000;

  public static final int UNCERTAIN_TARGETS = 16;

  /** Basis functions that cover the spread of all uncertain targets together. */
  public static final int SPREAD_FUNCTIONS = 768;

  /** Quadrature nodes, array elements or echo cells along one axis of an aperture. */
  public static final int NODES_PER_AXIS = 16_384;

  /** Quadrature nodes or array elements on one aperture. */
  public static final int NODES = 16_000_000;

  /** Complex samples in an echo, over all its snapshots. */
  public static final int ECHO_SAMPLES = 8_000_000;

  /**
   * The limit on the frequencies times the square of the targets. The factors of the B-matrices
   * then take up to 200 MB.
   */
  public static final int BAND_WORK = 262_144;

  /**
   * The most weights in a design, over all its frequencies and snapshots. A report can carry no
   * more.
   */
  public static final int WEIGHTS = 400_000;

  /**
   * The limit on the multiply-adds of one step of self-calibration, or of its bound, which is about
   * a minute's work.
   */
  public static final double CALIBRATION_WORK = 2e11;

  /**
   * The multiply-adds of such a step by the normal equations, for so many rows of samples,
   * elements, errors of each, targets and unknowns in all. The last factorisation counts several
   * times, since it does not run on the vector kernels.
   */
  public static double separableWork(
      double rows, double elements, double errors, double targets, double unknowns) {
    return unknowns * 8 * targets * rows * (unknowns + elements * (errors + 1))
        + unknowns * unknowns * (elements * errors + 4 * unknowns);
  }

  public static final int STARTS = 1000;
  public static final int ITERATIONS = 100_000;
  public static final int SPECTRUM_POINTS = 2001;

  /** Points in a beam pattern or a likelihood map. */
  public static final int MAP_POINTS = 250_000;

  /**
   * The limit on a map's points times the nodes that are summed for each, which is about a minute's
   * work.
   */
  public static final long MAP_WORK = 50_000_000_000L;

  private Limits() {}

  /** The most snapshots of a current or an echo: one for each user, and the rest for sensing. */
  public static int snapshots(Scene scene) {
    return scene.users().size() + SNAPSHOTS;
  }

  public static void requireAffordableMap(Plane plane, long nodes, String field) {
    long points = (long) plane.rows() * plane.columns();
    if (points * nodes > MAP_WORK) {
      throw new RejectedException(
          Notice.of(
              "too-large",
              field,
              "has %d points that each need %d nodes; use at most %d points, or keep farther from the apertures",
              points,
              nodes,
              MAP_WORK / nodes));
    }
  }
}
