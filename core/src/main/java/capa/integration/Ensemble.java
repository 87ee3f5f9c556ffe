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
 * The factors at one frequency, for samples of the positions of a group of targets and for the d
 * basis functions that serve them. A group spans few beams, so a few hundred nodes suffice. The
 * optimiser computes these itself, because they would take longer to send than to compute.
 *
 * @param basisGram the basis functions' Gram matrix B0, d × d
 * @param delivered the samples' transposed transmit integrals Tᵀ side by side, with d rows and a
 *     column for each parameter's row of each sample
 * @param receiveGrams each sample's receive Gram matrix G, over its parameters' rows
 */
public record Ensemble(
    ComplexMatrix basisGram, ComplexMatrix delivered, List<ComplexMatrix> receiveGrams) {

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
   * One ensemble for each frequency, over the group's own anchors. If the group is too large, the
   * error names {@code field}.
   */
  public static List<Ensemble> of(
      Physics physics, List<Anchor> anchors, List<Target> targets, String field) {
    return of(physics, anchors, targets, nodes(physics, physics.tx(), targets, field), field);
  }

  /** The ensemble at the first frequency, over the anchors of the whole scene. */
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
    List<List<Point>> byTarget = new ArrayList<>();
    int slot = 0;
    for (Target target : targets) {
      byTarget.add(PositionSamples.forDesign(target, slot, count));
      slot += target.hasSpread() ? 1 : 0;
    }
    List<List<Point>> samples = PositionSamples.bySample(byTarget);
    List<Point> all = samples.stream().flatMap(List::stream).toList();
    ParameterMap whole = physics.parameterMap(all);
    List<ParameterMap> maps = samples.stream().map(physics::parameterMap).toList();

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
                  .mapToObj(s -> maps.get(s).receiveGram(grams.get(s)))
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
      Physics physics, ArrayGeometry array, List<Target> targets, String field) {
    return array.nodesFor(
        PositionSamples.outline(targets, array), physics.highestWavenumber(), TOLERANCE, field);
  }
}
