package capa.estimation;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import capa.matrix.Symmetric;
import capa.model.ArrayGeometry;
import capa.model.Parameters;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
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
  private static final double MAX_DAMPING = 1e4;

  /** One step changes a range by at most this factor. */
  private static final double STRETCH = 2;

  private final Likelihood likelihood;
  private final Reception reception;

  Refiner(Likelihood likelihood) {
    this.likelihood = likelihood;
    reception = likelihood.reception();
  }

  Optional<Fit> refine(List<Placement> start, int steps) {
    return likelihood.at(start).map(fit -> refine(fit, steps));
  }

  Fit refine(Fit start, int steps) {
    Fit fit = start;
    double damping = 0;
    for (int i = 0; i < steps && damping < MAX_DAMPING; i++) {
      double[] step = step(fit, damping);
      double promised = RealVectors.dot(step, fit.pull());
      double noise = reception.effectiveNoise(fit.energy());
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
        return RealVectors.dot(step(trial, 0), trial.pull()) < promised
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
      DMatrixRMaj damped = fit.information().copy();
      for (int i = 0; i < damped.numRows; i++) {
        damped.set(i, i, damped.get(i, i) * (1 + damping));
      }
      inverse = Symmetric.invert(damped).map(Symmetric.Inverse::matrix).orElse(inverse);
    }
    return CommonOps_DDRM.mult(inverse, new DMatrixRMaj(fit.pull()), null).data;
  }

  private Optional<Fit> moved(Fit fit, double[] step) {
    Parameters parameters = likelihood.parameters();
    List<Placement> placements = new ArrayList<>();
    double[] growths = new double[fit.count()];
    double[] losses = new double[fit.count()];
    for (int n = 0; n < fit.count(); n++) {
      Point from = fit.position(n);
      int first = n * parameters.derivatives();
      Point to = moved(from, Arrays.copyOfRange(step, first, first + parameters.coordinates()));
      Path path = new Path(likelihood, from);
      growths[n] = path.receivedGrowth(to);
      losses[n] = path.receivedLoss(to);
      // The centred derivatives hold the echo at the centre still, and with an unknown delay its
      // timing too.
      placements.add(
          new Placement(
              to,
              parameters.hasDelay()
                  ? fit.placements().get(n).delay()
                      + step[first + parameters.coordinates()]
                      - path.growth(to)
                  : 0));
    }
    return likelihood.at(
        placements,
        f -> {
          ComplexMatrix guess = new ComplexMatrix(reception.snapshots(), fit.count());
          for (int n = 0; n < fit.count(); n++) {
            Complex carry = Complex.polar(losses[n], reception.wavenumbers().get(f) * growths[n]);
            for (int l = 0; l < guess.rows(); l++) {
              guess.set(l, n, fit.amplitudes(f).get(l, n).times(carry));
            }
          }
          return guess;
        });
  }

  /** The phase is nearly linear in direction and inverse range, so the step is taken in those. */
  private Point moved(Point from, double[] step) {
    ArrayGeometry rx = reception.rx();
    Parameters parameters = likelihood.parameters();
    Frame frame = rx.frame(from);
    Point shift = new Point(0, 0, 0);
    List<Point> directions = parameters.directions(frame);
    for (int i = 0; i < step.length; i++) {
      shift = shift.plus(directions.get(i).times(step[i]));
    }
    double outwards = shift.dot(frame.along());
    Point towards = from.minus(frame.origin()).plus(shift.minus(frame.along().times(outwards)));
    // A flat array's two sides look alike, so a target keeps to its own.
    double depth = rx.depth(from);
    double lacking = depth / STRETCH - rx.depth(frame.origin().plus(towards));
    if (rx.isFlat() && lacking * depth > 0) {
      towards = towards.plus(rx.facing().times(lacking));
    }
    double range =
        frame.range() / Math.max(1 / STRETCH, Math.min(STRETCH, 1 - outwards / frame.range()));
    range = Math.min(range, Math.max(frame.range(), reception.farthest()));
    return parameters.withKnownFrom(
        frame.origin().plus(towards.times(range / towards.length())), from);
  }
}
