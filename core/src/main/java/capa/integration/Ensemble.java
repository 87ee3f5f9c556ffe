package capa.integration;

import capa.kernel.Frame;
import capa.kernel.InnerProducts;
import capa.kernel.Rows;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.model.ArrayGeometry;
import capa.model.Basis;
import capa.model.ParameterMap;
import capa.model.Physics;
import capa.quadrature.Nodes;
import capa.scenario.Anchor;
import capa.scenario.BasisKind;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Point;
import capa.scene.Target;
import capa.uncertainty.PositionSamples;
import capa.uncertainty.UncertaintyBasis;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The factors at one frequency for samples of the positions of a group of n targets, over the d
 * basis functions that serve them. A group spans few beams, so a few hundred nodes suffice; that is
 * why the optimiser forms these itself, as they would take longer to send than to compute.
 *
 * @param basisGram B0, d × d
 * @param delivered the samples' Tᵀ side by side: d rows, and a column for each parameter's row of
 *     each sample
 * @param receiveGrams each sample's G, over its parameters' rows
 */
public record Ensemble(
    ComplexMatrix basisGram, ComplexMatrix delivered, List<ComplexMatrix> receiveGrams) {

  /** Keeps {@code delivered} within about 130 MB over all frequencies. */
  private static final long MAX_ENTRIES = 8_000_000;

  /** Tighter than the sampling needs, because the basis is nearly dependent. */
  private static final double TOLERANCE = 1e-4;

  /**
   * For a basis that is whitened by exact integrals, which magnifies any disagreement with them.
   */
  private static final double JOINT_TOLERANCE = 1e-7;

  /**
   * One for each frequency, over the group's own anchors; a group that is too large is blamed on
   * {@code field}.
   */
  public static List<Ensemble> of(
      Physics physics, List<Anchor> anchors, List<Target> targets, String field) {
    return of(physics, anchors, targets, nodes(physics, physics.tx(), targets, field), field);
  }

  /** At the first frequency, over the anchors of the whole scene. */
  public static Ensemble overAll(
      Physics physics, List<Anchor> anchors, List<Target> targets, String field) {
    List<Point> outline =
        Stream.concat(
                PositionSamples.outline(targets, physics.tx()).stream(),
                anchors.stream().map(Anchor::position))
            .toList();
    return of(
            physics,
            anchors,
            targets,
            physics.tx().nodesFor(outline, physics.highestWavenumber(), JOINT_TOLERANCE, field),
            field)
        .get(0);
  }

  private static List<Ensemble> of(
      Physics physics, List<Anchor> anchors, List<Target> targets, Nodes txNodes, String field) {
    int functions = anchors.stream().mapToInt(anchor -> anchor.kind().functionsPerTarget()).sum();
    int count = sampleCount(physics, targets, functions, field);
    List<List<Point>> paths = new ArrayList<>();
    int slot = 0;
    for (Target target : targets) {
      paths.add(PositionSamples.forDesign(target, slot, count));
      slot += target.hasSpread() ? 1 : 0;
    }
    List<List<Point>> samples = PositionSamples.bySample(paths);
    List<Point> all = samples.stream().flatMap(List::stream).toList();
    ParameterMap whole = physics.parameterMap(all);
    List<ParameterMap> layouts = samples.stream().map(physics::parameterMap).toList();

    Nodes rxNodes = nodes(physics, physics.rx(), targets, field);
    return physics.perFrequency(
        f -> {
          List<Source> basis = Basis.of(physics, f, anchors).sources();
          List<ComplexMatrix> grams = physics.receiveGrams(rxNodes, f, samples);
          ComplexMatrix delivered =
              InnerProducts.cross(
                  txNodes, Rows.of(basis), physics.transmitSources(f, all, BasisKind.DERIVATIVE));
          return new Ensemble(
              InnerProducts.gram(txNodes, basis).conjugate(),
              whole.illumination(f, physics.inReceiveFrames(delivered, all)),
              IntStream.range(0, count)
                  .mapToObj(s -> layouts.get(s).receiveGram(grams.get(s)))
                  .toList());
        });
  }

  private static int sampleCount(
      Physics physics, List<Target> targets, int functions, String field) {
    int beams =
        targets.stream()
            .mapToInt(target -> UncertaintyBasis.beams(physics, target))
            .max()
            .orElseThrow();
    if (beams == 0) {
      return 1;
    }
    long rows = (long) Frame.ROWS * targets.size();
    long affordable = MAX_ENTRIES / (rows * Math.max(rows, functions) * physics.frequencyCount());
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
      Physics physics, ArrayGeometry antenna, List<Target> targets, String field) {
    return antenna.nodesFor(
        PositionSamples.outline(targets, antenna), physics.highestWavenumber(), TOLERANCE, field);
  }
}
