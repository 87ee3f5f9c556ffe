package capa.integration;

import capa.kernel.Frame;
import capa.kernel.InnerProducts;
import capa.kernel.Rows;
import capa.matrix.ComplexMatrix;
import capa.model.ArrayGeometry;
import capa.model.Basis;
import capa.model.Instants;
import capa.model.Physics;
import capa.model.SampleTimes;
import capa.model.TimeRule;
import capa.model.Trajectory;
import capa.planning.Planner;
import capa.quadrature.Nodes;
import capa.quadrature.Plan;
import capa.scenario.Anchor;
import capa.scenario.BasisKind;
import capa.scenario.Notice;
import capa.scenario.QuadratureOptions;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import capa.uncertainty.PositionSamples;
import capa.uncertainty.UncertaintyBasis;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The factors at one frequency, for samples of the positions of a group of targets and for the d
 * basis functions that serve them. A group spans few beams, so a few hundred nodes suffice. The
 * optimiser computes these itself, because they would take longer to send than to compute.
 *
 * @param basisGram the basis functions' Gram matrix B0, d × d
 * @param delivered the transposed transmit integrals Tᵀ side by side, with d rows and a column for
 *     each parameter's row at each instant of each sample
 * @param receiveGrams the receive Gram matrix G at each instant of each sample, over the
 *     parameters' rows
 * @param weights the {@linkplain Instants#weights weights} of those instants; none without a timing
 * @param instants how many each sample has
 */
public record Ensemble(
    ComplexMatrix basisGram,
    ComplexMatrix delivered,
    List<ComplexMatrix> receiveGrams,
    List<ComplexMatrix> weights,
    int instants) {
  /** Keeps {@code delivered} within about 130 MB over all frequencies. */
  private static final long MAX_ENTRIES = 8_000_000;

  /** This tolerance is tighter than the sampling needs, because the basis is nearly dependent. */
  private static final double TOLERANCE = 1e-4;

  /**
   * The tolerance for a basis that was whitened with exact integrals. The whitening magnifies any
   * disagreement with those.
   */
  private static final double JOINT_TOLERANCE = 1e-7;

  /**
   * The ensemble at any frequency for the paths aimed at alone. The factors, which are those of the
   * middle of the pulses, give the basis functions' Gram matrix.
   */
  public static IntFunction<Ensemble> nominal(
      Scenario scenario, Physics physics, List<Anchor> anchors, List<Factors> factors) {
    Scene scene = scenario.scene();
    QuadratureOptions quadrature = scenario.quadrature();
    Instants instants =
        Instants.of(
            physics,
            SampleTimes.of(scene, scenario.snapshots()),
            Trajectory.aimedAt(scene),
            quadrature.tolerance());
    if (instants.isStill()) {
      return f ->
          of(
              List.of(instants),
              f,
              factors.get(f).basisGram(),
              factors.get(f).transmit().transpose(),
              List.of(factors.get(f).receiveGram()));
    }
    Plan plan = Planner.plan(scenario);
    Nodes nodes = physics.tx().nodes(plan.tx());
    IntFunction<List<ComplexMatrix>> grams =
        physics.receiveGrams(
            plan.rx(), quadrature, instants.outline(physics.rx()), instants.points());
    return f ->
        of(
            List.of(instants),
            f,
            factors.get(f).basisGram(),
            delivered(physics, nodes, f, anchors, instants.allPoints()),
            grams.apply(f));
  }

  /**
   * One ensemble for each frequency, over the group's own anchors. If the group is too large, the
   * error names {@code field}.
   */
  public static List<Ensemble> of(
      Physics physics,
      SampleTimes times,
      List<Anchor> anchors,
      List<Target> targets,
      String field) {
    return of(
        physics, times, anchors, targets, nodes(physics, physics.tx(), targets, field), field);
  }

  /** The ensemble at the first frequency, over the anchors of the whole scene. */
  public static Ensemble overAll(
      Physics physics,
      SampleTimes times,
      List<Anchor> anchors,
      List<Target> targets,
      String field) {
    List<Point> outline =
        Stream.concat(
                PositionSamples.sweptOutline(physics, targets, physics.tx()).stream(),
                anchors.stream().map(Anchor::position))
            .toList();
    return of(
            physics,
            times,
            anchors,
            targets,
            physics.tx().nodesFor(outline, physics.highestWavenumber(), JOINT_TOLERANCE, field),
            field)
        .get(0);
  }

  private static List<Ensemble> of(
      Physics physics,
      SampleTimes times,
      List<Anchor> anchors,
      List<Target> targets,
      Nodes txNodes,
      String field) {
    List<Trajectory> extremes = PositionSamples.extremePaths(physics, targets, physics.rx());
    TimeRule rule =
        targets.size() == 1
            ? TimeRule.alone(physics, times, extremes, TOLERANCE)
            : TimeRule.of(physics, times, extremes, TOLERANCE);
    int functions = anchors.stream().mapToInt(anchor -> anchor.kind().functionsPerTarget()).sum();
    int count = sampleCount(physics, targets, functions, rule.size(), field);
    List<List<Point>> byTarget = new ArrayList<>();
    int slot = 0;
    for (Target target : targets) {
      byTarget.add(PositionSamples.forDesign(target, slot, count));
      slot += target.hasSpread() ? 1 : 0;
    }
    List<Instants> samples =
        PositionSamples.bySample(physics, targets, byTarget).stream()
            .map(paths -> new Instants(physics, rule, paths))
            .toList();
    List<List<Point>> sets = samples.stream().flatMap(sample -> sample.points().stream()).toList();
    List<Point> all = sets.stream().flatMap(List::stream).toList();
    Nodes rxNodes = nodes(physics, physics.rx(), targets, field);
    return physics.perFrequency(
        f ->
            of(
                samples,
                f,
                InnerProducts.gram(txNodes, Basis.of(physics, f, anchors).sources()).conjugate(),
                delivered(physics, txNodes, f, anchors, all),
                physics.receiveGrams(rxNodes, f, sets)));
  }

  private static ComplexMatrix delivered(
      Physics physics, Nodes nodes, int frequency, List<Anchor> anchors, List<Point> points) {
    return physics.inReceiveFrames(
        InnerProducts.cross(
            nodes,
            Rows.of(Basis.of(physics, frequency, anchors).sources()),
            physics.transmitSources(frequency, points, BasisKind.DERIVATIVE)),
        points);
  }

  /** Turns integrals over the centred rows into those over the parameters' rows. */
  private static Ensemble of(
      List<Instants> samples,
      int frequency,
      ComplexMatrix basisGram,
      ComplexMatrix centred,
      List<ComplexMatrix> centredGrams) {
    int instants = samples.get(0).count();
    List<ComplexMatrix> grams =
        IntStream.range(0, centredGrams.size())
            .mapToObj(
                i -> samples.get(i / instants).map(i % instants).receiveGram(centredGrams.get(i)))
            .toList();
    int size = grams.get(0).rows();
    ComplexMatrix delivered = new ComplexMatrix(centred.rows(), size * grams.size());
    List<ComplexMatrix> weights = new ArrayList<>();
    for (int s = 0; s < samples.size(); s++) {
      for (int j = 0; j < instants; j++) {
        delivered.setBlock(
            0,
            (s * instants + j) * size,
            samples
                .get(s)
                .illumination(frequency, j, centred, centred.columns() / samples.size() * s));
      }
      weights.addAll(samples.get(s).weights(frequency));
    }
    return new Ensemble(basisGram, delivered, grams, weights, instants);
  }

  private static int sampleCount(
      Physics physics, List<Target> targets, int functions, int instants, String field) {
    int beams =
        targets.stream()
            .mapToInt(target -> UncertaintyBasis.beams(physics, target))
            .max()
            .orElseThrow();
    if (beams == 0) {
      return 1;
    }
    long rows =
        (long)
                Math.max(
                    Frame.ROWS,
                    physics.parameters().hasVelocity() ? physics.parameters().rows() : 0)
            * targets.size();
    long affordable =
        MAX_ENTRIES / (rows * Math.max(rows, functions) * physics.frequencyCount() * instants);
    if (affordable < 2L * beams) {
      throw new RejectedException(
          physics.frequencyCount() > 1
              ? Notice.of(
                  "uncertainty-too-wide",
                  field,
                  "needs more than %d numbers at %d frequencies; narrow the uncertainty, use fewer frequencies, or set design.steering to carrier",
                  MAX_ENTRIES,
                  physics.frequencyCount())
              : Notice.of(
                  "uncertainty-too-wide",
                  field,
                  "overlaps the beams of %d other targets, and together they need more than %d numbers; narrow the uncertainty or design for fewer of them",
                  targets.size() - 1,
                  MAX_ENTRIES));
    }
    return (int) Math.min(affordable, UncertaintyBasis.sampleCount(beams));
  }

  private static Nodes nodes(
      Physics physics, ArrayGeometry array, List<Target> targets, String field) {
    return array.nodesFor(
        PositionSamples.sweptOutline(physics, targets, array),
        physics.highestWavenumber(),
        TOLERANCE,
        field);
  }
}
