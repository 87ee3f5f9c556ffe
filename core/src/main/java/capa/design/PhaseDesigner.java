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
 * Turns the draft of a free current into one of a single amplitude: by optimising under that
 * constraint, or for given weights by taking their phase.
 */
record PhaseDesigner(Scenario scenario, Physics physics, Draft draft) {

  /** The relative decrease at which a start has shown which minimum it is heading for. */
  private static final double SCOUTING = 1e-4;

  private static final double FINISHED = 1e-8;

  /** The mean of a few hundred samples is not known more closely than this. */
  private static final double SAMPLED = 1e-3;

  /**
   * Starts times phases: a small array has many minima and gets many starts, and a large one has
   * few.
   */
  private static final int START_BUDGET = 40_000;

  private static final int MIN_STARTS = 3;
  private static final int MAX_STARTS = 48;

  /** So many of the best minima are rounded. */
  private static final int ROUNDED_MINIMA = 4;

  /**
   * The evaluations that quantising may take with up to two targets: about a quarter of a second.
   */
  private static final long QUANTISING = 80_000;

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
    Controls controls = Controls.of(problem.basis(), problem.whitener(), snapshots, bits != null);
    List<Descent> minima = minima(problem, controls, problem.coordinates(freeWeights));
    PhaseTrace objective = new PhaseTrace(problem.objective(snapshots), controls, snapshots);
    Descent best =
        minima.get(0).resume(problem.isSampled() ? SAMPLED : bits == null ? FINISHED : SCOUTING);
    ComplexMatrix values = Packing.unpack(best.point(), snapshots);
    List<Double> history = new ArrayList<>(best.history());
    Double freeFloor = draft.floor;
    double floor =
        physics.tx().isDiscrete() && !problem.isSampled()
            ? floor(problem, controls, values)
            : Double.NEGATIVE_INFINITY;
    if (bits != null) {
      int targets = scenario.scene().targets().size();
      long evaluations =
          problem.isSampled()
              ? QUANTISING / 40
              : Math.max(QUANTISING / 20, QUANTISING / Math.max(1, targets * targets / 4));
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
    ComplexMatrix coordinates = objective.downhill(values);
    if (bits == null && !physics.tx().isDiscrete()) {
      // Between the nodes only weights can say what the phase is, so the last steps are taken in
      // those.
      Descent polished =
          new Descent(
                  objective.ofCoordinates(),
                  Packing.pack(evenRows(coordinates)),
                  scenario.design().maxIterations())
              .run(new QuasiNewton(), problem.isSampled() ? SAMPLED : SCOUTING / 100);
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
    draft.foundBy(
        new Found(List.of(), history, best.stopReason(), minima.size(), floor), scenario.scene());
    // What no free current can pass, no constrained one can.
    draft.floor =
        Math.max(Objects.requireNonNull(draft.floor), Objects.requireNonNullElse(freeFloor, 0.0));
  }

  /**
   * From the free optimum's phase, from balanced beams and from random phases; the lowest first.
   */
  private List<Descent> minima(JointProblem problem, Controls controls, ComplexMatrix free) {
    int snapshots = scenario.snapshots();
    int count =
        Objects.requireNonNullElse(
            scenario.design().starts(),
            problem.isSampled()
                ? 1
                : Math.max(
                    MIN_STARTS,
                    Math.min(MAX_STARTS, START_BUDGET / (snapshots * controls.count()))));
    Supplier<ComplexMatrix> balanced = problem.starts(snapshots);
    Draws draws = new Draws(0, Draws.Purpose.STARTS);
    List<ComplexMatrix> starts = new ArrayList<>(List.of(controls.phaseOf(free)));
    while (starts.size() < count) {
      starts.add(
          starts.size() % 2 == 1
              ? controls.phaseOf(balanced.get())
              : draws.gaussians(snapshots, controls.count()));
    }
    // A descent's memory is twenty times its point, so large ones take turns and keep none.
    List<Descent> minima =
        Work.map(
            count,
            snapshots * controls.count() < START_BUDGET,
            i ->
                new Descent(
                        new PhaseTrace(problem.objective(snapshots), controls, snapshots),
                        Packing.pack(starts.get(i)),
                        scenario.design().maxIterations())
                    .run(new QuasiNewton(), problem.isSampled() ? SAMPLED : SCOUTING)
                    .forgetSteps());
    return minima.stream().sorted(Comparator.comparingDouble(Descent::value)).toList();
  }

  private static double floor(JointProblem problem, Controls controls, ComplexMatrix values) {
    return Certificate.at(problem.nominal(), Packing.pack(values.times(controls.projection())))
        .floor(slope -> controls.most(slope, values));
  }

  /** A row's scale does not change its phase; equal ones suit a descent. */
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
