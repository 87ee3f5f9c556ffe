package capa.uncertainty;

import capa.kernel.Frame;
import capa.kernel.InnerProducts;
import capa.matrix.ComplexMatrix;
import capa.matrix.Whitening;
import capa.model.ArrayGeometry;
import capa.model.Physics;
import capa.quadrature.Nodes;
import capa.scenario.Anchor;
import capa.scenario.BasisKind;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Chooses extra anchors, by pivoted Cholesky factorisation, whose steering vectors span those of an
 * uncertain target's possible positions, at any time of the pulses.
 */
public final class UncertaintyBasis {
  /** The tolerance of integrals that only guide a design. No reported number depends on them. */
  public static final double STEERING_TOLERANCE = 1e-2;

  /**
   * Anchors are added until no sample has more than this share of its energy outside their span.
   */
  private static final double UNSPANNED = 0.02;

  private static final double DEVIATIONS_COVERED = 3.2;

  /** Steps of this share of the pulses, taken cyclically, spread the samples evenly in time. */
  private static final double GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

  private UncertaintyBasis() {}

  /** Refuses uncertainty that would need too large a basis, before anything is integrated. */
  public static void requireWithinLimits(Physics physics, List<Target> targets) {
    int total = 0;
    for (int n = 0; n < targets.size(); n++) {
      int beams = beams(physics, targets.get(n));
      total += beams;
      if (total > Limits.SPREAD_FUNCTIONS) {
        throw new RejectedException(
            Notice.of(
                "uncertainty-too-wide",
                "targets[" + n + "].positionCovariance",
                "covers about %d beams, which brings the scene to %d, but the limit is %d; narrow positionStd or positionCovariance, or shrink tx",
                beams,
                total,
                Limits.SPREAD_FUNCTIONS));
      }
    }
  }

  /**
   * The anchors for one target, beyond that at its position. They are chosen at the highest
   * frequency, whose beams are the narrowest.
   */
  public static List<Anchor> anchors(Physics physics, Target target, int index) {
    int beams = beams(physics, target);
    if (beams == 0) {
      return List.of();
    }
    List<Point> candidates = new ArrayList<>(List.of(target.position()));
    for (Point sample : PositionSamples.forDesign(target, 0, sampleCount(beams))) {
      double time = physics.duration() * (candidates.size() * GOLDEN_SECTION % 1 - 0.5);
      candidates.add(physics.path(target).through(sample).at(time));
    }
    ArrayGeometry tx = physics.tx();
    Nodes nodes =
        tx.nodesFor(
            PositionSamples.sweptOutline(physics, List.of(target), tx),
            physics.highestWavenumber(),
            STEERING_TOLERANCE,
            "targets[" + index + "].positionCovariance");
    ComplexMatrix gram =
        InnerProducts.gram(
            nodes, tx.sources(candidates, physics.highestWavenumber().max(), BasisKind.MATCHED));
    // The first pivot is the position itself, which has its own anchor.
    return Arrays.stream(Whitening.pivots(gram, UNSPANNED, beams + 1))
        .skip(1)
        .mapToObj(i -> new Anchor(index, candidates.get(i), BasisKind.MATCHED))
        .toList();
  }

  /**
   * How many samples to design for. There must be enough that a design cannot hide its nulls
   * between them.
   */
  public static int sampleCount(int beams) {
    return Math.min(PositionSamples.MAX_COUNT, Math.max(32, 2 * Integer.highestOneBit(5 * beams)));
  }

  /** About how many of the transmitter's beams it takes to cover a target's uncertainty. */
  public static int beams(Physics physics, Target target) {
    Covariance uncertainty = target.uncertainty();
    if (uncertainty == null || !target.hasSpread()) {
      return 0;
    }

    Covariance covariance = uncertainty.plus(physics.path(target).spread());
    ArrayGeometry tx = physics.tx();
    Frame frame = tx.frame(target.position());
    double scale =
        DEVIATIONS_COVERED * physics.highestWavenumber().max() / (2 * Math.PI * frame.range());
    double depth = tx.aperture().shape().extent(Axis.Z).length();
    double width = Math.max(depth, tx.aperture().x().length());
    double height = Math.max(depth, tx.aperture().y().length());
    double acrossX = scale * width * Math.sqrt(covariance.varianceAlong(frame.acrossX()));
    double acrossY = scale * height * Math.sqrt(covariance.varianceAlong(frame.acrossY()));
    double defocus =
        scale
            * (width * width + height * height)
            / (8 * frame.range())
            * Math.sqrt(covariance.varianceAlong(frame.along()));
    double margin = 1 + defocus;
    // A line array has fan beams, which only have to cover one dimension.
    double covered =
        Math.min(width, height) > 0
            ? Math.PI * (acrossX + margin) * (acrossY + margin)
            : 2 * (acrossX + acrossY + margin) + 1;
    return (int) Math.min(tx.isRectangle() ? 1e6 : tx.elements().count(), Math.ceil(covered));
  }
}
