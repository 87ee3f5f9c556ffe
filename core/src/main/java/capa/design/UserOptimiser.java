package capa.design;

import capa.manifold.Descent;
import capa.manifold.Objective;
import capa.manifold.Packing;
import capa.manifold.QuasiNewton;
import capa.manifold.StopReason;
import capa.matrix.ComplexMatrix;
import capa.matrix.Hermitian;
import capa.matrix.Stacks;
import capa.matrix.Whitening;
import capa.scenario.Scenario;
import capa.scene.User;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Minimises the trace subject to every user's SINR, by the method of multipliers on a {@link
 * AugmentedLagrangian}. The relaxation is convex and tight, so the lower bound shows when no
 * restart can gain more.
 */
final class UserOptimiser {
  private static final int MAX_ROUNDS = 40;
  private static final int STARTS = 4;

  /** A trace within this share of its lower bound counts as the optimum. */
  private static final double OPTIMALITY_GAP = 2e-4;

  /**
   * The first penalty parameter is several times the trace's own curvature, so that each round
   * gains about a digit.
   */
  private static final double FIRST_PENALTY = 30;

  private static final double MAX_PENALTY = 1e7;

  /**
   * A constraint that is inactive now may be active in the next round. So for preconditioning, its
   * dual variable is at least this share of its uplink power.
   */
  private static final double MIN_DUAL = 0.03;

  private final Scenario scenario;
  private final JointProblem problem;
  private final Downlink downlink;
  private final int rows;

  /** The result of the descent from one starting point. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Run(
      ComplexMatrix coordinates, List<Double> history, StopReason stopReason, double[] duals) {
    double value() {
      return history.get(history.size() - 1);
    }
  }

  UserOptimiser(Scenario scenario, JointProblem problem) {
    this.scenario = scenario;
    this.problem = problem;
    rows = scenario.snapshots();
    List<User> users = scenario.scene().users();
    // The users' own functions come last in the basis, so the last rows of B0 are their channels.
    ComplexMatrix gram = problem.basisGram();
    ComplexMatrix field =
        gram.block(gram.rows() - users.size(), users.size(), 0, gram.rows())
            .times(problem.whitener())
            .transpose();
    downlink =
        new Downlink(
            Downlink.normalisedByNoise(field, users, scenario.scene().power()),
            users.stream().mapToDouble(user -> StrictMath.pow(10, user.sinr() / 10)).toArray());
  }

  private UserOptimiser(UserOptimiser whole, JointProblem problem, Downlink downlink) {
    scenario = whole.scenario;
    rows = whole.rows;
    this.problem = problem;
    this.downlink = downlink;
  }

  OptimisedWeights run() {
    double[] uplink = downlink.uplinkPowers().orElseThrow(() -> Demands.unmet(downlink));
    Supplier<ComplexMatrix> starts = problem.starts(rows);
    Integer asked = scenario.design().starts();
    int maxStarts = Objects.requireNonNullElse(asked, problem.isSampled() ? 1 : STARTS);
    Run best = null;
    double lowerBound = Double.NEGATIVE_INFINITY;
    int tried = 0;
    while (best == null
        || (tried < maxStarts && (asked != null || best.value() - lowerBound > OPTIMALITY_GAP))) {
      Run run = descend(starts.get(), uplink);
      best = best == null || run.value() < best.value() ? run : best;
      lowerBound = problem.isSampled() ? lowerBound : Math.max(lowerBound, lowerBound(run));
      tried++;
    }
    return new OptimisedWeights(
        List.of(problem.weights(best.coordinates)),
        best.history,
        best.stopReason,
        tried,
        problem.isSampled() ? nominal().run().lowerBound() : Double.valueOf(lowerBound));
  }

  /**
   * The same users with the targets at the positions aimed at, restricted to the few coordinates
   * that reach a user or a target.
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

  private double lowerBound(Run run) {
    return Certificate.at(problem.nominal(), Packing.pack(run.coordinates))
        .lowerBound(
            gradientMatrix ->
                Math.min(
                    Hermitian.largestEigenvalue(gradientMatrix),
                    downlink.dualBound(gradientMatrix, run.duals)));
  }

  private Run descend(ComplexMatrix sensing, double[] uplink) {
    Objective trace = problem.objective(rows);
    ComplexMatrix minimumPower = new ComplexMatrix(rows, sensing.columns());
    minimumPower.setBlock(0, 0, downlink.minimumPowerStreams(uplink));
    double[] duals = uplink;
    double[] multipliers =
        IntStream.range(0, uplink.length)
            .mapToDouble(u -> 2 * uplink[u] / Math.sqrt(downlink.demands()[u]))
            .toArray();
    double penalty = FIRST_PENALTY;
    ComplexMatrix coordinates =
        feasible(
            minimumPower
                .plus(
                    Math.sqrt(Math.max(0, 1 - minimumPower.normSquared())),
                    zeroForced(sensing, uplink))
                .normalised(),
            minimumPower);
    List<Double> history = new ArrayList<>(List.of(value(trace, coordinates)));
    double finest = problem.isSampled() ? 1e-3 : 1e-10;
    double before = Double.POSITIVE_INFINITY;
    StopReason stopReason = StopReason.MAX_ITERATIONS;
    for (int round = 0;
        round < Math.min(MAX_ROUNDS, scenario.design().maxIterations())
            && stopReason == StopReason.MAX_ITERATIONS;
        round++) {
      double[] last = duals;
      AugmentedLagrangian objective =
          new AugmentedLagrangian(
              trace,
              downlink,
              rows,
              IntStream.range(0, last.length)
                  .mapToDouble(u -> Math.max(last[u], MIN_DUAL * uplink[u]))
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
      duals = duals(coordinates, multipliers);
      history.add(value(trace, feasible(coordinates, minimumPower)));
      double change = objective.multiplierChange(multipliers) / Math.sqrt(penalty);
      if (tolerance == finest && change < Math.sqrt(finest) / 10) {
        stopReason = StopReason.SMALL_DECREASE;
      }
      penalty = change > before / 4 ? Math.min(MAX_PENALTY, 4 * penalty) : penalty;
      before = change;
    }
    return new Run(feasible(coordinates, minimumPower), history, stopReason, duals);
  }

  /**
   * Suppresses the part of some currents that the users would receive, as regularised zero forcing
   * does.
   */
  private ComplexMatrix zeroForced(ComplexMatrix currents, double[] duals) {
    ComplexMatrix whitener =
        Whitening.of(
                downlink
                    .receivedPower(u -> duals[u])
                    .plus(1, ComplexMatrix.identity(currents.columns())),
                0)
            .matrix();
    return currents.times(whitener.conjugate()).times(whitener.transpose()).normalised();
  }

  /**
   * Converts the multipliers of the cone constraints into the dual variables of the same
   * constraints on received powers.
   */
  private double[] duals(ComplexMatrix coordinates, double[] multipliers) {
    ComplexMatrix received = coordinates.times(downlink.channels());
    return IntStream.range(0, multipliers.length)
        .mapToDouble(
            u ->
                multipliers[u]
                    * Math.sqrt(downlink.demands()[u] / Downlink.interferencePlusNoise(received, u))
                    / 2)
        .toArray();
  }

  /**
   * Restores feasibility, by moving towards the minimum-power streams until every user is served.
   * The cones are convex, so the way there is a straight line.
   */
  private ComplexMatrix feasible(ComplexMatrix coordinates, ComplexMatrix minimumPower) {
    ComplexMatrix safe = minimumPower.normalised();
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
