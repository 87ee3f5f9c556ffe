package capa.design;

import capa.manifold.Descent;
import capa.manifold.Objective;
import capa.manifold.Packing;
import capa.manifold.QuasiNewton;
import capa.manifold.StopReason;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.matrix.Symmetric;
import capa.matrix.Whitening;
import capa.scenario.Scenario;
import capa.scene.User;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The least trace that serves every user, by rounds of descent on a {@link ServedTrace}. The
 * relaxation is convex and tight, so the floor shows when no restart can gain.
 */
final class UserOptimiser {
  private static final int MAX_ROUNDS = 40;
  private static final int STARTS = 4;

  /** A trace this near its floor is the optimum. */
  private static final double SAME = 2e-4;

  /** Some times the trace's own curvature, so that each round gains about a digit. */
  private static final double FIRST_PENALTY = 30;

  private static final double MAX_PENALTY = 1e7;

  /**
   * A user that costs nothing now may in the next round, so it keeps this share of its uplink
   * price.
   */
  private static final double MIN_PRICE = 0.03;

  private final Scenario scenario;
  private final JointProblem problem;
  private final Downlink downlink;
  private final int rows;

  /** The end of one start. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Run(
      ComplexMatrix coordinates, List<Double> history, StopReason stopReason, double[] prices) {
    double value() {
      return history.get(history.size() - 1);
    }
  }

  UserOptimiser(Scenario scenario, JointProblem problem) {
    this.scenario = scenario;
    this.problem = problem;
    rows = scenario.snapshots();
    List<User> users = scenario.scene().users();
    // The users' own functions come last in the basis, so those rows of B0 are what they hear.
    ComplexMatrix gram = problem.basisGram();
    ComplexMatrix arrived =
        gram.block(gram.rows() - users.size(), users.size(), 0, gram.rows())
            .times(problem.whitener())
            .transpose();
    downlink =
        new Downlink(
            Downlink.overNoise(arrived, users, scenario.scene().power()),
            users.stream().mapToDouble(user -> StrictMath.pow(10, user.sinr() / 10)).toArray());
  }

  private UserOptimiser(UserOptimiser whole, JointProblem problem, Downlink downlink) {
    scenario = whole.scenario;
    rows = whole.rows;
    this.problem = problem;
    this.downlink = downlink;
  }

  Found run() {
    double[] uplink = downlink.uplinkPowers().orElseThrow(() -> Demands.unmet(downlink));
    Supplier<ComplexMatrix> starts = problem.starts(rows);
    Integer asked = scenario.design().starts();
    int most = Objects.requireNonNullElse(asked, problem.isSampled() ? 1 : STARTS);
    Run best = null;
    double floor = Double.NEGATIVE_INFINITY;
    int tried = 0;
    while (best == null || (tried < most && (asked != null || best.value() - floor > SAME))) {
      Run run = descend(starts.get(), uplink);
      best = best == null || run.value() < best.value() ? run : best;
      floor = problem.isSampled() ? floor : Math.max(floor, floor(run));
      tried++;
    }
    return new Found(
        List.of(problem.weights(best.coordinates)),
        best.history,
        best.stopReason,
        tried,
        problem.isSampled() ? nominal().run().floor() : Double.valueOf(floor));
  }

  /**
   * The same users with the targets where they are aimed at, in the few coordinates that reach
   * either.
   */
  private UserOptimiser nominal() {
    ComplexMatrix span =
        WhitenedProblem.span(
            Stacks.of(
                    List.of(
                        problem.nominal().channels().get(0).delivered().transpose(),
                        downlink.channels().transpose()))
                .transpose());
    return new UserOptimiser(
        this,
        problem.nominalIn(span),
        new Downlink(span.adjoint().times(downlink.channels()), downlink.demands()));
  }

  private double floor(Run run) {
    return Certificate.at(problem.nominal(), Packing.pack(run.coordinates))
        .floor(
            slope ->
                Math.min(Symmetric.largestEigenvalue(slope), downlink.most(slope, run.prices)));
  }

  private Run descend(ComplexMatrix sensing, double[] uplink) {
    Objective trace = problem.objective(rows);
    ComplexMatrix cheapest = new ComplexMatrix(rows, sensing.columns());
    cheapest.setBlock(0, 0, downlink.cheapestStreams(uplink));
    double[] prices = uplink;
    double[] multipliers =
        IntStream.range(0, uplink.length)
            .mapToDouble(u -> 2 * uplink[u] / Math.sqrt(downlink.demands()[u]))
            .toArray();
    double penalty = FIRST_PENALTY;
    ComplexMatrix coordinates =
        served(
            cheapest
                .plus(Math.sqrt(Math.max(0, 1 - cheapest.normSquared())), unheard(sensing, uplink))
                .normalised(),
            cheapest);
    List<Double> history = new ArrayList<>(List.of(value(trace, coordinates)));
    double finest = problem.isSampled() ? 1e-3 : 1e-10;
    double before = Double.POSITIVE_INFINITY;
    StopReason stopReason = StopReason.MAX_ITERATIONS;
    for (int round = 0;
        round < Math.min(MAX_ROUNDS, scenario.design().maxIterations())
            && stopReason == StopReason.MAX_ITERATIONS;
        round++) {
      double[] last = prices;
      ServedTrace objective =
          new ServedTrace(
              trace,
              downlink,
              rows,
              IntStream.range(0, last.length)
                  .mapToDouble(u -> Math.max(last[u], MIN_PRICE * uplink[u]))
                  .toArray(),
              multipliers,
              penalty);
      double tolerance = Math.max(finest, StrictMath.pow(0.03, round) * 1e-4);
      coordinates =
          objective.coordinates(
              new Descent(
                      objective, objective.point(coordinates), scenario.design().maxIterations())
                  .run(new QuasiNewton(), tolerance)
                  .point());
      multipliers = objective.nextMultipliers(coordinates);
      prices = prices(coordinates, multipliers);
      history.add(value(trace, served(coordinates, cheapest)));
      double unsettled = objective.unsettled(multipliers) / Math.sqrt(penalty);
      if (tolerance == finest && unsettled < Math.sqrt(finest) / 10) {
        stopReason = StopReason.SMALL_DECREASE;
      }
      penalty = unsettled > before / 4 ? Math.min(MAX_PENALTY, 4 * penalty) : penalty;
      before = unsettled;
    }
    return new Run(served(coordinates, cheapest), history, stopReason, prices);
  }

  /** Currents with most of what the users would hear of them taken out. */
  private ComplexMatrix unheard(ComplexMatrix currents, double[] prices) {
    ComplexMatrix whitener =
        Whitening.of(
                downlink
                    .heardPower(u -> prices[u])
                    .plus(1, ComplexMatrix.identity(currents.columns())),
                0)
            .matrix();
    return currents.times(whitener.conjugate()).times(whitener.transpose()).normalised();
  }

  /** The multipliers of the cones, as those of the same demands on the powers heard. */
  private double[] prices(ComplexMatrix coordinates, double[] multipliers) {
    ComplexMatrix heard = coordinates.times(downlink.channels());
    return IntStream.range(0, multipliers.length)
        .mapToDouble(
            u ->
                multipliers[u]
                    * Math.sqrt(downlink.demands()[u] / Downlink.disturbance(heard, u))
                    / 2)
        .toArray();
  }

  /**
   * The nearest coordinates towards the cheapest streams that serve every user. The cones are
   * convex, so there are some.
   */
  private ComplexMatrix served(ComplexMatrix coordinates, ComplexMatrix cheapest) {
    ComplexMatrix safe = cheapest.normalised();
    ComplexMatrix mixed = coordinates;
    for (double share = 1e-10; share < 1 && !downlink.isServedBy(mixed); share *= 1.3) {
      mixed = coordinates.times(1 - share).plus(share, safe).normalised();
    }
    return downlink.isServedBy(mixed) ? mixed : safe;
  }

  private static double value(Objective trace, ComplexMatrix coordinates) {
    double[] point = Packing.pack(coordinates);
    return trace.evaluate(point, new double[point.length]);
  }
}
