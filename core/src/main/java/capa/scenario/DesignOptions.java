package capa.scenario;

import capa.scene.Complex;
import capa.scene.Plane;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to design the current. Absent values take defaults that depend on the scene.
 *
 * @param weights for the fixed method: snapshot after snapshot, one for each basis function
 * @param starts how many starting points to try
 * @param maxIterations the limit for each start
 * @param beamPattern where to evaluate the designed current's beam pattern
 */
public record DesignOptions(
    Method method,
    Direction direction,
    Finish finish,
    @Nullable Integer snapshots,
    @Nullable BasisKind basis,
    List<Complex> weights,
    @Nullable Integer starts,
    int maxIterations,
    @Nullable WarmStart warmStart,
    @Nullable Plane beamPattern) {
  public static final DesignOptions DEFAULT =
      new DesignOptions(
          Method.SMGD,
          Direction.FLETCHER_REEVES,
          Finish.QUASI_NEWTON,
          null,
          null,
          List.of(),
          null,
          2000,
          null,
          null);

  /** Where the current comes from. */
  public enum Method {
    /** Manifold gradient descent in the basis. */
    SMGD,
    /** Semidefinite relaxation, then Gaussian randomisation. */
    SDR,
    /** A random phase in each half-wavelength cell. */
    RANDOM,
    /** The given weights, scaled to the power. */
    FIXED
  }

  /** SMGD's search direction. */
  public enum Direction {
    FLETCHER_REEVES,
    POLAK_RIBIERE,
    PLAIN
  }

  /** What takes over once SMGD slows down. */
  public enum Finish {
    /** Limited-memory BFGS. */
    QUASI_NEWTON,
    /** Nothing: the paper's algorithm alone. */
    NONE
  }

  public DesignOptions {
    weights = List.copyOf(weights);
  }

  public DesignOptions withMethod(Method value) {
    return new DesignOptions(
        value,
        direction,
        finish,
        snapshots,
        basis,
        weights,
        starts,
        maxIterations,
        warmStart,
        beamPattern);
  }

  public DesignOptions withDescent(Direction value, Finish then) {
    return new DesignOptions(
        method,
        value,
        then,
        snapshots,
        basis,
        weights,
        starts,
        maxIterations,
        warmStart,
        beamPattern);
  }

  public DesignOptions withSnapshots(int value) {
    return new DesignOptions(
        method,
        direction,
        finish,
        value,
        basis,
        weights,
        starts,
        maxIterations,
        warmStart,
        beamPattern);
  }

  public DesignOptions withBasis(BasisKind value) {
    return new DesignOptions(
        method,
        direction,
        finish,
        snapshots,
        value,
        weights,
        starts,
        maxIterations,
        warmStart,
        beamPattern);
  }

  /** The fixed method with these weights. */
  public DesignOptions withFixedWeights(List<Complex> value) {
    return new DesignOptions(
        Method.FIXED,
        direction,
        finish,
        snapshots,
        basis,
        value,
        starts,
        maxIterations,
        warmStart,
        beamPattern);
  }

  public DesignOptions withWarmStart(@Nullable WarmStart value) {
    return new DesignOptions(
        method,
        direction,
        finish,
        snapshots,
        basis,
        weights,
        starts,
        maxIterations,
        value,
        beamPattern);
  }
}
