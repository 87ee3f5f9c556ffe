package capa.envelope;

import capa.imaging.Samples;
import capa.matrix.ComplexMatrix;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Fits neighbouring bodies to some samples: first as points, and then with as much of an envelope
 * as is worth its price.
 *
 * @param level the variance of the noise and clutter here, which is the unit of all prices
 */
record Settler(Setting setting, ComplexMatrix values, double level) {
  /**
   * Noise gives a needless term 1 on average, and a needless group of them rarely this much each.
   */
  static final double TERM_PRICE = 2.5;

  /** With this on top, noise alone buys a point an envelope less than once in a thousand fits. */
  static final double ENVELOPE_PRICE = 7;

  private static final int MAX_DEGREE = 6;
  private static final int MAX_TONES = 9;

  /** These bound a fit's time, which grows as their square or cube. */
  private static final int MAX_SHAPES = 36;

  private static final int MAX_TERMS = 90;
  private static final int MAX_IN_A_GROUP = 150;
  private static final int MAX_TABLE_ENTRIES = 4_000_000;

  /** An envelope with more shapes than this share of the channels could imitate any echo. */
  private static final int CHANNELS_A_SHAPE = 6;

  private static final int MAX_STEPS = 20;
  private static final int MAX_STEPS_WITH_ENVELOPES = 6;

  /** Bodies whose echoes still cancel after this many steps will not part. */
  private static final int STEPS_TO_PART = 3;

  private static final int MAX_GROWTHS = 4;

  /** A step that gains less than this share of the level is a tenth of a standard deviation. */
  private static final double NEGLIGIBLE = 0.02;

  /** Beside an envelope, a gain under this share of what is left is the model's own error. */
  private static final double MARGINAL = 1e-3;

  private static final double FIRST_DAMPING = 1e-3;
  private static final double MAX_DAMPING = 10;

  Step settle(List<Point> positions) {
    return grown(points(positions));
  }

  /** The best fit of points alone, from these positions. */
  Step points(List<Point> positions) {
    return refined(
        evaluate(positions.stream().map(at -> Body.point(setting.samples(), at)).toList()));
  }

  /** What a fit explains, less the price of its unknowns, in units of the level. */
  double worth(GroupFit fit) {
    Samples samples = setting.samples();
    double price = 0;
    for (Body body : fit.bodies) {
      price += setting.noisePeak() + price(body.terms(samples.coherent()));
    }
    return fit.explained / level - price;
  }

  /** Whether what a fit leaves could be white noise of the level. */
  boolean leavesOnlyNoise(GroupFit fit) {
    double count = (double) setting.samples().channels().live().length * values.rows();
    return values.normSquared() - fit.explained < level * (count + 5 * Math.sqrt(count));
  }

  /** Whether some envelope's highest degree, or its highest tone, no longer earns its price. */
  boolean hasIdleTerms(GroupFit fit) {
    for (int n = 0; n < fit.bodies.size(); n++) {
      Body body = fit.bodies.get(n);
      ComplexMatrix envelope = body.envelope();
      int lower = body.degree() == 0 ? 0 : body.shapes().size(body.degree() - 1);
      for (ComplexMatrix edge :
          List.of(
              envelope.block(lower, envelope.rows() - lower, 0, envelope.columns()),
              envelope.block(0, envelope.rows(), envelope.columns() - 1, 1))) {
        if (edge.normSquared() * fit.pointEnergy(n) < level * price(edge.re().length)) {
          return !body.isPoint();
        }
      }
    }
    return false;
  }

  static double price(int terms) {
    return terms == 0 ? 0 : ENVELOPE_PRICE + TERM_PRICE * terms;
  }

  Step evaluate(List<Body> bodies) {
    int[] shapes = bodies.stream().mapToInt(body -> body.envelope().rows()).toArray();
    return new Step(
        new GroupFit(setting, new Moments(setting, values, bodies, shapes), bodies), level);
  }

  Step refined(Step start) {
    Step best = start;
    double energy = values.normSquared();
    double damping = 0;
    int steps = start.fit.arePoints() ? MAX_STEPS : MAX_STEPS_WITH_ENVELOPES;
    for (int i = 0; i < steps && damping < MAX_DAMPING; i++) {
      double enough = Math.max(NEGLIGIBLE * level, MARGINAL * excess(best.fit, energy));
      Optional<Step.Trial> trial = best.take(damping, true);
      if (trial.isPresent() && trial.get().promise() < enough) {
        break;
      }
      Step next = trial.map(moved -> reshaped(evaluate(moved.bodies()))).orElse(best);
      if (next.merit > best.merit) {
        boolean stalled = next.merit - best.merit < enough;
        best = next;
        damping = damping > FIRST_DAMPING ? damping / 10 : 0;
        if (stalled || (i >= STEPS_TO_PART && best.fit.isDegenerate())) {
          break;
        }
      } else {
        damping = Math.max(FIRST_DAMPING, 30 * damping);
      }
    }
    return best;
  }

  /** What a fit leaves that is not noise, but no more than the envelopes could ever take up. */
  private double excess(GroupFit fit, double energy) {
    double left = energy - fit.explained - level * values.re().length;
    return Math.min(left, MARGINAL * fit.explained);
  }

  /** With the envelopes improved once where the bodies stand. */
  private Step reshaped(Step step) {
    if (step.fit.arePoints()) {
      return step;
    }
    return step.take(0, false)
        .map(trial -> new Step(new GroupFit(setting, step.fit.moments, trial.bodies()), level))
        .filter(next -> next.merit > step.merit)
        .orElse(step);
  }

  Step grown(Step start) {
    Step step = start;
    for (int i = 0; i < MAX_GROWTHS; i++) {
      List<Body> bodies = step.fit.bodies;
      int[] shapes = bodies.stream().mapToInt(body -> body.shapes().size(reach(body))).toArray();
      GroupFit wide = new GroupFit(setting, new Moments(setting, values, bodies, shapes), bodies);
      List<Body> wider = IntStream.range(0, bodies.size()).mapToObj(n -> widened(wide, n)).toList();
      if (IntStream.range(0, bodies.size())
          .allMatch(
              n -> wider.get(n).envelope().re().length == bodies.get(n).envelope().re().length)) {
        break;
      }
      step = refined(reshaped(new Step(new GroupFit(setting, wide.moments, wider), level)));
    }
    return step;
  }

  /** An even pattern has no odd terms, so the next two degrees are tried. */
  private int reach(Body body) {
    int channels = setting.samples().channels().live().length;
    return body.shapes()
        .degreeWithin(
            Math.min(MAX_DEGREE, body.degree() + 2),
            Math.min(
                Math.min(MAX_SHAPES, MAX_TABLE_ENTRIES / channels), channels / CHANNELS_A_SHAPE));
  }

  /** A body with the degree and the number of tones that promise most over their price. */
  private Body widened(GroupFit fit, int n) {
    Body body = fit.bodies.get(n);
    boolean coherent = setting.samples().coherent();
    int mostTones = Math.min(MAX_TONES, (setting.samples().frequencies() + 2) / 3);
    double[][] promises = promises(fit, n, setting.tones().size(mostTones - 1));
    Body best = body;
    double most = -price(body.terms(coherent));
    for (int degree = body.degree(); degree <= reach(body); degree++) {
      int shapes = body.shapes().size(degree);
      for (int tones = body.envelope().columns(); tones <= promises[0].length; tones++) {
        int terms = Body.terms(shapes, tones, coherent);
        double worth = -price(terms);
        for (int term = shapes * tones - terms; term < shapes * tones; term++) {
          boolean fresh =
              term / tones >= body.envelope().rows() || term % tones >= body.envelope().columns();
          worth += fresh ? promises[term / tones][term % tones] / level : 0;
        }
        if (worth > most && terms <= Math.min(MAX_TERMS, MAX_IN_A_GROUP / fit.bodies.size())) {
          most = worth;
          best = body.widened(degree, tones);
        }
      }
    }
    return best;
  }

  /** The energy that each term of a body would explain if it were added alone. */
  private double[][] promises(GroupFit fit, int n, int tones) {
    Moments.Functions functions = fit.moments.functions.get(n);
    double[][] promises = new double[functions.shapes()][tones];
    for (int p = 0; p < promises.length; p++) {
      int function = functions.first() + p;
      for (int q = 0; q < tones; q++) {
        Complex match = new Complex(0, 0);
        double energy = 0;
        for (int row = 0; row < values.rows(); row++) {
          double tone = setting.tones().row(q)[row / setting.samples().snapshots()];
          Complex factor = fit.gain(n, row).times(tone);
          match = match.plus(factor.conjugate().times(fit.left.get(row, function)));
          energy += factor.absSquared();
        }
        energy *= fit.moments.grams[0].get(function, function).re();
        promises[p][q] = energy > 0 ? match.absSquared() / energy : 0;
      }
    }
    return promises;
  }
}
