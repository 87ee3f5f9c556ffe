package capa.design;

import capa.current.BasisCurrent;
import capa.current.ExcitationKind;
import capa.manifold.Descent;
import capa.manifold.Packing;
import capa.manifold.QuasiNewton;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.model.ArrayGeometry;
import capa.model.Basis;
import capa.model.Physics;
import capa.parallel.Work;
import capa.random.Draws;
import capa.scenario.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns the draft of a current of free amplitude into a phase-only one. It optimises under that
 * constraint or, for given weights, keeps their phase.
 */
record PhaseDesigner(Scenario scenario, Physics physics, Draft draft) {

  /** The relative decrease at which a start has shown which minimum it is heading for. */
  private static final double COARSE_TOLERANCE = 1e-4;

  private static final double FINE_TOLERANCE = 1e-8;

  /** The mean of a few hundred samples is not known more closely than this. */
  private static final double SAMPLED_TOLERANCE = 1e-3;

  /**
   * The number of starts times the number of phases. A small array has many local minima and gets
   * many starts, while a large one has few.
   */
  private static final int START_BUDGET = 40_000;

  private static final int MIN_STARTS = 3;
  private static final int MAX_STARTS = 48;

  /** This many of the best minima are rounded to the discrete phases. */
  private static final int ROUNDED_MINIMA = 4;

  /**
   * The number of evaluations that quantising may take with up to two targets, which is about a
   * quarter of a second.
   */
  private static final long QUANTISER_EVALUATIONS = 80_000;

  void constrain(BasisDesigner free) {
    Integer bits = scenario.design().phaseBits();
    Basis basis = Basis.of(physics, 0, draft.anchors);
    if (ExcitationKind.of(scenario) == ExcitationKind.OPTIMISED) {
      optimise(free.jointProblem(), basis.centredWeights(draft.weights), bits);
    } else if (bits == null && !physics.tx().isDiscrete()) {
      draft.phaseOnly = new PhaseOnly(null, List.of());
    } else {
      ArrayGeometry tx = physics.tx();
      ComplexMatrix values =
          new BasisCurrent(physics, physics, draft.anchors, draft.weights)
              .conjugates(0)
              .sample(tx.cells(tx.halfWavelengthGrid()))
              .conjugate();
      draft.phaseOnly = phases(values, bits);
    }
  }

  private void optimise(JointProblem problem, ComplexMatrix freeWeights, @Nullable Integer bits) {
    int snapshots = scenario.snapshots();
    PhaseShifters shifters =
        PhaseShifters.of(problem.basis(), problem.whitener(), snapshots, bits != null);
    List<Descent> minima = minima(problem, shifters, problem.coordinates(freeWeights));
    PhaseTrace objective = new PhaseTrace(problem.objective(snapshots), shifters, snapshots);
    Descent best =
        minima
            .get(0)
            .resume(
                problem.isSampled()
                    ? SAMPLED_TOLERANCE
                    : bits == null ? FINE_TOLERANCE : COARSE_TOLERANCE);
    ComplexMatrix values = Packing.unpack(best.point(), snapshots);
    List<Double> history = new ArrayList<>(best.history());
    Double freeLowerBound = draft.lowerBound;
    double lowerBound =
        physics.tx().isDiscrete() && !problem.isSampled()
            ? lowerBound(problem, shifters, values)
            : Double.NEGATIVE_INFINITY;
    if (bits != null) {
      int targets = scenario.scene().targets().size();
      long evaluations =
          problem.isSampled()
              ? QUANTISER_EVALUATIONS / 40
              : Math.max(
                  QUANTISER_EVALUATIONS / 20,
                  QUANTISER_EVALUATIONS / Math.max(1, targets * targets / 4));
      Quantiser quantiser = new Quantiser(objective, bits, evaluations);
      Quantiser.Setting setting =
          quantiser.search(
              minima.stream()
                  .limit(ROUNDED_MINIMA)
                  .map(minimum -> Packing.unpack(minimum.point(), snapshots))
                  .toList());
      values = quantiser.values(setting.levels());
      history.add(setting.value());
    }
    ComplexMatrix coordinates = objective.negativeGradient(values);
    if (bits == null && !physics.tx().isDiscrete()) {
      // Between the nodes, the phase is defined only by the basis functions' weights. So the last
      // steps optimise those weights.
      Descent polished =
          new Descent(
                  objective.ofCoordinates(),
                  Packing.pack(evenRows(coordinates)),
                  scenario.design().maxIterations())
              .run(
                  new QuasiNewton(),
                  problem.isSampled() ? SAMPLED_TOLERANCE : COARSE_TOLERANCE / 100);
      coordinates = Packing.unpack(polished.point(), snapshots);
      history.add(polished.value());
      draft.phaseOnly = new PhaseOnly(null, List.of());
    } else {
      draft.phaseOnly = phases(values, bits);
    }
    draft.weights =
        problem
            .basis()
            .cartesianWeights(
                problem.weights(evenRows(coordinates)).times(Math.sqrt(physics.power())));
    draft.setOptimisation(
        new OptimisedWeights(List.of(), history, best.stopReason(), minima.size(), lowerBound),
        scenario.scene());
    // The lower bound for unconstrained currents also holds for phase-only ones.
    draft.lowerBound =
        Math.max(
            Objects.requireNonNull(draft.lowerBound),
            Objects.requireNonNullElse(freeLowerBound, 0.0));
  }

  /**
   * Finds local minima, lowest first. The descents start from the phase of the unconstrained
   * optimum, from balanced beams and from random phases.
   */
  private List<Descent> minima(JointProblem problem, PhaseShifters shifters, ComplexMatrix free) {
    int snapshots = scenario.snapshots();
    int count =
        Objects.requireNonNullElse(
            scenario.design().starts(),
            problem.isSampled()
                ? 1
                : Math.max(
                    MIN_STARTS,
                    Math.min(MAX_STARTS, START_BUDGET / (snapshots * shifters.count()))));
    Supplier<ComplexMatrix> balanced = problem.starts(snapshots);
    Draws draws = new Draws(0, Draws.Purpose.STARTS);
    List<ComplexMatrix> starts = new ArrayList<>(List.of(shifters.phaseOf(free)));
    while (starts.size() < count) {
      starts.add(
          starts.size() % 2 == 1
              ? shifters.phaseOf(balanced.get())
              : draws.gaussians(snapshots, shifters.count()));
    }
    // L-BFGS stores twenty vectors as long as the point, so large descents run one at a time and
    // free that memory.
    List<Descent> minima =
        Work.map(
            count,
            snapshots * shifters.count() < START_BUDGET,
            i ->
                new Descent(
                        new PhaseTrace(problem.objective(snapshots), shifters, snapshots),
                        Packing.pack(starts.get(i)),
                        scenario.design().maxIterations())
                    .run(
                        new QuasiNewton(),
                        problem.isSampled() ? SAMPLED_TOLERANCE : COARSE_TOLERANCE)
                    .forgetSteps());
    return minima.stream().sorted(Comparator.comparingDouble(Descent::value)).toList();
  }

  private static double lowerBound(
      JointProblem problem, PhaseShifters shifters, ComplexMatrix values) {
    return Certificate.at(problem.nominal(), Packing.pack(values.times(shifters.projection())))
        .lowerBound(gradientMatrix -> shifters.dualBound(gradientMatrix, values));
  }

  /**
   * Scales all rows to the same norm. That leaves their phases unchanged, and conditions the
   * descent better.
   */
  private static ComplexMatrix evenRows(ComplexMatrix coordinates) {
    return Stacks.of(
            Stacks.split(coordinates, coordinates.rows()).stream()
                .map(ComplexMatrix::normalised)
                .toList())
        .normalised();
  }

  private static PhaseOnly phases(ComplexMatrix values, @Nullable Integer bits) {
    return new PhaseOnly(
        bits,
        bits == null
            ? values.entries().stream()
                .map(value -> Math.toDegrees(StrictMath.atan2(value.im(), value.re())))
                .toList()
            : Arrays.stream(Quantiser.rounded(values, 1 << bits, 0))
                .mapToObj(level -> 360.0 * level / (1 << bits))
                .toList());
  }
}
