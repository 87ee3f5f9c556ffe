package capa.estimation;

import capa.kernel.Frame;
import capa.manifold.Sphere;
import capa.matrix.ComplexMatrix;
import capa.matrix.Symmetric;
import capa.scene.Axis;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Climbs the likelihood in all positions at once, off any grid: Gauss-Newton with Marquardt's
 * damping.
 */
final class Refiner {
  static final int TO_CONVERGENCE = 80;

  /**
   * Stop when a step would gain under this share of one sample's noise: about 1 % of a standard
   * deviation.
   */
  private static final double NEGLIGIBLE = 1e-4;

  private static final double FIRST_DAMPING = 1e-3;
  private static final double MOST_DAMPING = 1e4;

  /** One step changes a range by at most this factor. */
  private static final double STRETCH = 2;

  /** Beyond this many times D²/λ, a wavefront is flat to every purpose. */
  private static final double FARTHEST = 1e4;

  private final Likelihood likelihood;
  private final Reception recording;

  Refiner(Likelihood likelihood) {
    this.likelihood = likelihood;
    recording = likelihood.recording();
  }

  Refiner(Reception recording) {
    this(new Likelihood(recording, null));
  }

  static double farthest(Reception recording) {
    double side = recording.longestSide();
    return FARTHEST * Math.max(side, side * side / recording.wavelength());
  }

  Optional<Fit> refine(List<Point> start, int steps) {
    return likelihood.at(start).map(fit -> refine(fit, steps));
  }

  Fit refine(Fit start, int steps) {
    Fit fit = start;
    double damping = 0;
    for (int i = 0; i < steps && damping < MOST_DAMPING; i++) {
      double[] step = step(fit, damping);
      double promised = Sphere.dot(step, fit.pull());
      double noise = recording.effectiveNoise(fit.energy());
      if (!(promised > NEGLIGIBLE * noise)) {
        break;
      }
      Fit trial = moved(fit, step).orElse(null);
      if (trial != null && trial.energy() < fit.energy()) {
        boolean stalled = fit.energy() - trial.energy() < NEGLIGIBLE * noise;
        fit = trial;
        damping = damping > FIRST_DAMPING ? damping / 10 : 0;
        if (stalled) {
          break;
        }
      } else if (trial != null && promised < noise / 10) {
        // So small a gain is hidden by the rounding of a strong echo's energy; the slope is the
        // better witness.
        return Sphere.dot(step(trial, 0), trial.pull()) < promised
                && trial.energy() < fit.energy() + noise
            ? trial
            : fit;
      } else {
        damping = Math.max(FIRST_DAMPING, damping * 30);
      }
    }
    return fit;
  }

  private static double[] step(Fit fit, double damping) {
    DMatrixRMaj inverse = fit.inverse();
    if (damping > 0) {
      DMatrixRMaj damped = fit.projection().information(fit.unknowns());
      for (int i = 0; i < damped.numRows; i++) {
        damped.set(i, i, damped.get(i, i) * (1 + damping));
      }
      inverse = Symmetric.invert(damped).map(Symmetric.Inverse::matrix).orElse(inverse);
    }
    return CommonOps_DDRM.mult(inverse, new DMatrixRMaj(fit.pull()), null).data;
  }

  /** The phase is nearly linear in direction and inverse range, so the step is taken in those. */
  private Optional<Fit> moved(Fit fit, double[] step) {
    Point origin = recording.grid().centre();
    List<Point> positions = new ArrayList<>();
    ComplexMatrix guess = new ComplexMatrix(recording.snapshots(), fit.count());
    for (int n = 0; n < fit.count(); n++) {
      Point from = fit.positions().get(n);
      Frame frame = Frame.of(origin, from);
      Point across =
          frame.acrossX().times(step[3 * n + 1]).plus(frame.acrossY().times(step[3 * n + 2]));
      Point towards = from.minus(origin).plus(across);
      towards = towards.with(Axis.Z, Math.max(towards.z(), from.z() / STRETCH));
      double range =
          frame.range() / Math.max(1 / STRETCH, Math.min(STRETCH, 1 - step[3 * n] / frame.range()));
      range = Math.min(range, Math.max(frame.range(), farthest(recording)));
      Point to = origin.plus(towards.times(range / towards.length()));
      positions.add(to);
      // The centred derivatives hold the echo at the aperture's centre still.
      Complex carry =
          frame
              .responseAtOrigin(recording.wavenumber())
              .over(Frame.of(origin, to).responseAtOrigin(recording.wavenumber()));
      for (int l = 0; l < guess.rows(); l++) {
        guess.set(l, n, fit.amplitudes().get(l, n).times(carry));
      }
    }
    return likelihood.at(positions, guess);
  }
}
