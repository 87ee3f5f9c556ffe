package capa.integration;

import capa.current.Basis;
import capa.current.Illumination;
import capa.kernel.Frame;
import capa.kernel.Products;
import capa.kernel.Rows;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Grid;
import capa.quadrature.Orders;
import capa.scenario.BasisKind;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Aperture;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import capa.uncertainty.PositionSamples;
import capa.uncertainty.SpreadBasis;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The factors for samples of the positions of a group of n targets, over the d basis functions that
 * serve them. A group spans few beams, so a few hundred nodes suffice; that is why the optimiser
 * forms these itself, as they would take longer to send than to compute.
 *
 * @param basisGram B0, d × d
 * @param delivered the samples' Tᵀ side by side: d rows, and 4n columns for each sample
 * @param receiveGrams each sample's G
 */
public record Ensemble(
    ComplexMatrix basisGram, ComplexMatrix delivered, List<ComplexMatrix> receiveGrams) {
  /** Keeps {@code delivered} within about 130 MB. */
  private static final long MOST_ENTRIES = 8_000_000;

  /** Tighter than the sampling needs, because the basis is nearly dependent. */
  private static final double TOLERANCE = 1e-4;

  public static Ensemble of(Basis basis, List<Integer> group) {
    Scene scene = basis.scene();
    List<Target> targets = group.stream().map(scene.targets()::get).toList();
    String field = "targets[" + group.get(0) + "].positionCovariance";
    Rows functions = Rows.of(basis.sources());
    int count = sampleCount(scene, targets, functions.count(), field);
    List<List<Point>> paths = new ArrayList<>();
    int slot = 0;
    for (Target target : targets) {
      paths.add(PositionSamples.forDesign(target, slot, count));
      slot += target.hasSpread() ? 1 : 0;
    }
    List<List<Point>> samples =
        IntStream.range(0, count)
            .mapToObj(s -> paths.stream().map(path -> path.get(s)).toList())
            .toList();
    Grid txNodes = nodes(scene, scene.tx(), targets, field);
    List<ComplexMatrix> grams =
        Products.grams(
            nodes(scene, scene.rx(), targets, field),
            samples.stream()
                .map(
                    sample ->
                        Source.all(
                            scene.rx().centre(), sample, scene.wavenumber(), BasisKind.DERIVATIVE))
                .toList());
    ComplexMatrix delivered =
        Illumination.at(scene, txNodes, functions, samples.stream().flatMap(List::stream).toList());
    return new Ensemble(Integrator.basisGram(txNodes, functions), delivered, grams);
  }

  private static int sampleCount(Scene scene, List<Target> targets, int functions, String field) {
    int beams =
        targets.stream().mapToInt(target -> SpreadBasis.beams(scene, target)).max().orElseThrow();
    if (beams == 0) {
      return 1;
    }
    long rows = (long) Frame.ROWS * targets.size();
    long affordable = MOST_ENTRIES / (rows * Math.max(rows, functions));
    if (affordable < 2L * beams) {
      throw new RejectedException(
          Notice.of(
              "uncertainty-too-wide",
              field,
              "overlaps the beams of %d other targets, and together they need more than %d numbers; narrow the uncertainty or design for fewer of them",
              targets.size() - 1,
              MOST_ENTRIES));
    }
    return (int) Math.min(affordable, SpreadBasis.sampleCount(beams));
  }

  private static Grid nodes(Scene scene, Aperture aperture, List<Target> targets, String field) {
    return Orders.gridFor(
        scene, aperture, PositionSamples.outline(targets, aperture), TOLERANCE, field);
  }
}
