package capa.geometry;

import capa.matrix.Symmetric;
import capa.quadrature.Grid;
import capa.scenario.Limits;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import capa.uncertainty.PositionSamples;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** Checks the physical set-up. */
record SceneCheck(Scene scene, Findings findings) {
  /** Targets nearer to each other than this many wavelengths count as one. */
  private static final double COINCIDENT = 1e-6;

  void run(boolean needsTargets) {
    boolean tuned = findings.positive("frequency", scene.frequency(), 1, 1e16);
    findings.positive("power", scene.power(), 1e-60, 1e60);
    findings.positive("noise", scene.noise(), 1e-60, 1e60);
    aperture("tx", scene.tx(), tuned);
    aperture("rx", scene.rx(), tuned);
    int count = scene.targets().size();
    findings.require(
        count > 0 || !needsTargets, "no-targets", "targets", "must list at least one target");
    if (!findings.require(
        count <= Limits.TARGETS,
        "too-many-targets",
        "targets",
        "lists %d targets, but the limit is %d",
        count,
        Limits.TARGETS)) {
      return;
    }
    for (int n = 0; n < count; n++) {
      target("targets[" + n + "]", scene.targets().get(n));
    }
    long uncertain = scene.targets().stream().filter(Target::hasSpread).count();
    findings.require(
        uncertain <= Limits.UNCERTAIN_TARGETS,
        "too-many-uncertain-targets",
        "targets",
        "%d targets have an uncertain position, but the limit is %d",
        uncertain,
        Limits.UNCERTAIN_TARGETS);
    double tolerance = tuned ? COINCIDENT * scene.wavelength() : 0;
    if (distinct(scene.positions(), "position", tolerance)) {
      distinct(scene.actualPositions(), "truePosition", tolerance);
    }
  }

  private void aperture(String name, Aperture aperture, boolean tuned) {
    boolean wide = findings.ascending("empty-aperture", name + ".x", aperture.x());
    boolean tall = findings.ascending("empty-aperture", name + ".y", aperture.y());
    if (wide && tall && tuned && scene.array() == ArrayKind.DISCRETE) {
      findings.require(
          Grid.halfWavelengths(scene, aperture).count() > 0,
          "empty-aperture",
          name,
          "holds no element of a discrete array: each side must be at least half a wavelength, %.3g m",
          scene.wavelength() / 2);
    }
  }

  private void target(String field, Target target) {
    boolean placed = findings.inFront(field + ".position", target.position());
    Point truth = target.truePosition();
    if (truth != null) {
      findings.inFront(field + ".truePosition", truth);
    }
    Complex reflection = target.reflection();
    if (findings.finite(field + ".reflection", reflection.re(), reflection.im())
        && findings.require(
            reflection.abs() > 0,
            "zero-reflection",
            field + ".reflection",
            "is zero: a target that reflects nothing cannot be located")) {
      findings.positive(field + ".reflection", reflection.abs(), 1e-30, 1e30);
    }
    Covariance covariance = target.uncertainty();
    if (covariance != null && placed) {
      uncertainty(field + ".positionCovariance", target.position(), covariance);
    }
  }

  private void uncertainty(String field, Point position, Covariance covariance) {
    if (!findings.finite(
        field,
        covariance.xx(),
        covariance.xy(),
        covariance.xz(),
        covariance.yy(),
        covariance.yz(),
        covariance.zz())) {
      return;
    }
    double least =
        Symmetric.eigenpairs(new DMatrixRMaj(covariance.toMatrix())).stream()
            .mapToDouble(Symmetric.Eigenpair::value)
            .min()
            .orElseThrow();
    if (findings.require(
        least >= -1e-9 * Math.abs(covariance.trace()),
        "not-a-covariance",
        field,
        "must be positive semidefinite, but has the eigenvalue %.3g m²",
        least)) {
      double deviation = Math.sqrt(Math.max(0, covariance.zz()));
      findings.require(
          position.z() > (PositionSamples.REACH + 1) * deviation,
          "uncertainty-too-wide",
          field,
          "a standard deviation of %.3g m along z reaches the apertures' plane: keep it under %.3g m",
          deviation,
          position.z() / (PositionSamples.REACH + 1));
    }
  }

  private boolean distinct(List<Point> positions, String name, double tolerance) {
    boolean distinct = true;
    for (int n = 0; n < positions.size(); n++) {
      for (int m = 0; m < n; m++) {
        if (positions.get(n).distanceTo(positions.get(m)) <= tolerance) {
          distinct =
              findings.require(
                  false,
                  "coincident-targets",
                  "targets[" + n + "]." + name,
                  "coincides with targets[%d], so their echoes cannot be told apart; merge or move them",
                  m);
          break;
        }
      }
    }
    return distinct;
  }
}
