package capa.scenario;

import capa.scene.Scene;

/** One job: a scene and what to do with it. The same scenario always gives the same numbers. */
public record Scenario(
    String id,
    long seed,
    Scene scene,
    QuadratureOptions quadrature,
    DesignOptions design,
    EstimationOptions estimation,
    TrackingOptions tracking) {
  private static final int SNAPSHOTS_UNDER_UNCERTAINTY = 4;
  private static final int SNAPSHOTS_BESIDE_USERS = 2;

  /** A scenario with the default tracking options. */
  public Scenario(
      String id,
      long seed,
      Scene scene,
      QuadratureOptions quadrature,
      DesignOptions design,
      EstimationOptions estimation) {
    this(id, seed, scene, quadrature, design, estimation, TrackingOptions.DEFAULT);
  }

  /** A scenario with every option at its default. */
  public static Scenario of(String id, Scene scene) {
    return new Scenario(
        id, 0, scene, QuadratureOptions.DEFAULT, DesignOptions.DEFAULT, EstimationOptions.DEFAULT);
  }

  /**
   * The number of currents that are designed (L): the users' streams, and then those given or by
   * default.
   */
  public int snapshots() {
    int streams = scene.users().size();
    Integer given = design.snapshots();
    if (given != null) {
      return streams + given;
    }
    GivenCurrent current = design.current();
    if (current != null && design.method() != DesignOptions.Method.FIXED) {
      int sent = current.samples().rows() / Math.max(1, scene.frequencies().size());
      return Math.max(Math.max(1, streams), Math.min(streams + Limits.SNAPSHOTS, sent));
    }
    if (streams > 0) {
      return streams + SNAPSHOTS_BESIDE_USERS;
    }
    return scene.hasSpread() ? SNAPSHOTS_UNDER_UNCERTAINTY : 1;
  }

  /** The basis, given or by default. */
  public BasisKind basis() {
    BasisKind given = design.basis();
    if (given != null) {
      return given;
    }
    boolean needsTilts =
        scene.frequencies().size() > 1
            || !scene.users().isEmpty()
            || design.isPhaseOnly()
            || design.current() != null
            || scene.timing() != null;
    return snapshots() == 1 && (!needsTilts || design.method() == DesignOptions.Method.FIXED)
        ? BasisKind.PHASE
        : BasisKind.DERIVATIVE;
  }

  /**
   * The scenario that the current is designed for: this one, or under carrier steering the same
   * without its band.
   */
  public Scenario designedFor() {
    return design.steering() == DesignOptions.Steering.PER_FREQUENCY
        ? this
        : withScene(scene.withBand(null))
            .withDesign(
                design
                    .withBasis(basis())
                    .withSnapshots(snapshots() - scene.users().size())
                    .withSteering(DesignOptions.Steering.PER_FREQUENCY));
  }

  public Scenario withId(String value) {
    return new Scenario(value, seed, scene, quadrature, design, estimation, tracking);
  }

  public Scenario withSeed(long value) {
    return new Scenario(id, value, scene, quadrature, design, estimation, tracking);
  }

  public Scenario withScene(Scene value) {
    return new Scenario(id, seed, value, quadrature, design, estimation, tracking);
  }

  public Scenario withQuadrature(QuadratureOptions value) {
    return new Scenario(id, seed, scene, value, design, estimation, tracking);
  }

  public Scenario withDesign(DesignOptions value) {
    return new Scenario(id, seed, scene, quadrature, value, estimation, tracking);
  }

  public Scenario withEstimation(EstimationOptions value) {
    return new Scenario(id, seed, scene, quadrature, design, value, tracking);
  }

  public Scenario withTracking(TrackingOptions value) {
    return new Scenario(id, seed, scene, quadrature, design, estimation, value);
  }
}
