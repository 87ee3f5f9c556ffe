package capa.planning;

import capa.matrix.Symmetric;
import capa.model.ArrayGeometry;
import capa.model.Trajectory;
import capa.scenario.FrequencySlip;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Pose;
import capa.scene.Scene;
import capa.scene.Target;
import capa.scene.Units;
import capa.uncertainty.PositionSamples;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * Checks the targets, and their positions relative to the arrays. The map of arrays is empty if
 * those are invalid.
 */
record TargetsCheck(Scene scene, Map<String, ArrayGeometry> arrays, Violations violations) {

  void run() {
    int count = scene.targets().size();

    if (!violations.require(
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
    violations.require(
        uncertain <= Limits.UNCERTAIN_TARGETS,
        "too-many-uncertain-targets",
        "targets",
        "%d targets have an uncertain position, but the limit is %d",
        uncertain,
        Limits.UNCERTAIN_TARGETS);
    double tolerance = arrays.isEmpty() ? 0 : Violations.COINCIDENT * scene.wavelength();
    if (distinct(Trajectory.aimedAt(scene), "position", tolerance)) {
      distinct(Trajectory.actual(scene), "truePosition", tolerance);
    }
  }

  private void target(String field, Target target) {
    boolean placed = violations.clearOfArrays(field + ".position", target.position(), arrays);
    Point truth = target.truePosition();
    if (truth != null) {
      violations.clearOfArrays(field + ".truePosition", truth, arrays);
    }
    Complex reflection = target.reflection();
    String strength =
        field
            + (scene.units() == Units.PAPER ? ".reflection" : scene.isOneWay() ? ".power" : ".rcs");
    if (violations.finite(strength, reflection.re(), reflection.im())
        && violations.require(
            reflection.abs() > 0,
            "zero-reflection",
            strength,
            "is zero: a target that reflects nothing cannot be located")) {
      boolean paper = scene.units() == Units.PAPER;
      violations.positive(
          strength,
          paper ? reflection.abs() : target.strength(),
          paper ? 1e-30 : 1e-60,
          paper ? 1e30 : 1e60);
    }
    Covariance covariance = target.uncertainty();
    if (covariance != null && placed) {
      uncertainty(
          field + ".positionCovariance",
          new Trajectory(target.position(), target.velocity(), Trajectory.duration(scene)),
          covariance);
    }
  }

  private void uncertainty(String field, Trajectory path, Covariance covariance) {
    if (!violations.finite(
        field,
        covariance.xx(),
        covariance.xy(),
        covariance.xz(),
        covariance.yy(),
        covariance.yz(),
        covariance.zz())) {
      return;
    }
    double min =
        Symmetric.eigenpairs(new DMatrixRMaj(covariance.toMatrix())).stream()
            .mapToDouble(Symmetric.Eigenpair::value)
            .min()
            .orElseThrow();
    if (violations.require(
        min >= -1e-9 * Math.abs(covariance.trace()),
        "not-a-covariance",
        field,
        "must be positive semidefinite, but has the eigenvalue %.3g m²",
        min)) {
      for (Map.Entry<String, ArrayGeometry> entry : arrays.entrySet()) {
        ArrayGeometry array = entry.getValue();
        // A path that meets the array has its own error.
        List<Point> along = path.clearance(array) > 0 ? path.outline(array) : List.of();
        if (!along.stream()
            .allMatch(point -> keepsClear(field, point, covariance, entry.getKey(), array))) {
          return;
        }
      }
    }
  }

  private boolean keepsClear(
      String field, Point position, Covariance covariance, String name, ArrayGeometry array) {
    Point clearance = array.clearance(position);
    double deviation = Math.sqrt(covariance.varianceAlong(clearance.unit()));
    double max = clearance.length() / (PositionSamples.MAX_DEVIATIONS + 1);
    boolean inPlane = array.isRectangle() && array.aperture().pose().equals(Pose.DEFAULT);
    return violations.require(
        deviation < max,
        "uncertainty-too-wide",
        field,
        "a standard deviation of %.3g m %s: keep it under %.3g m",
        deviation,
        inPlane ? "along z reaches the apertures' plane" : "reaches " + name,
        max);
  }

  private boolean distinct(List<Trajectory> paths, String name, double tolerance) {
    boolean distinct = true;
    for (int n = 0; n < paths.size(); n++) {
      for (int m = 0; m < n; m++) {
        double gap = paths.get(n).middle().distanceTo(paths.get(m).middle());
        // Targets at one place can still be told apart by their velocities.
        boolean parting =
            scene.timing() != null && !paths.get(n).velocity().equals(paths.get(m).velocity());
        if (gap <= tolerance && !parting) {
          Optional<Notice> slip = FrequencySlip.of(scene).filter(notice -> gap > 0);
          if (slip.isPresent()) {
            violations.add(slip.get());
            return false;
          }
          distinct =
              violations.require(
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
