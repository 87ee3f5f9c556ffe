package capa.bound;

import capa.current.Current;
import capa.current.Illumination;
import capa.kernel.Frame;
import capa.kernel.Products;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.parallel.Work;
import capa.quadrature.Grid;
import capa.quadrature.Orders;
import capa.random.Draws;
import capa.scenario.BasisKind;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Point;
import capa.scene.Scene;
import capa.uncertainty.PositionSamples;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Judges currents at fresh draws of the uncertain positions, with every coupling between the
 * targets.
 */
public final class Spreads {
  private static final int SAMPLES = 200;
  private static final int BATCH = 50;
  private static final double TOLERANCE = 1e-3;

  private Spreads() {}

  public static Spread of(Scenario scenario, Current current) {
    Scene scene = scenario.scene();
    Draws draws = new Draws(scenario.seed(), Draws.Purpose.SPREAD);
    List<List<Point>> paths =
        scene.targets().stream()
            .map(target -> PositionSamples.fresh(target, draws, SAMPLES))
            .toList();
    Grid txNodes =
        current.nodesFor(
            PositionSamples.outline(scene.targets(), scene.tx()), TOLERANCE, "targets");
    Grid rxNodes =
        Orders.gridFor(
            scene,
            scene.rx(),
            PositionSamples.outline(scene.targets(), scene.rx()),
            TOLERANCE,
            "targets");
    int rows = Frame.ROWS * paths.size();
    double[] traces =
        Work.map(
                SAMPLES / BATCH,
                true,
                batch -> {
                  List<List<Point>> samples =
                      IntStream.range(batch * BATCH, (batch + 1) * BATCH)
                          .mapToObj(s -> paths.stream().map(path -> path.get(s)).toList())
                          .toList();
                  ComplexMatrix delivered =
                      Illumination.at(
                          scene, txNodes, current, samples.stream().flatMap(List::stream).toList());
                  List<ComplexMatrix> grams =
                      Products.grams(
                          rxNodes,
                          samples.stream()
                              .map(
                                  sample ->
                                      Source.all(
                                          scene.rx().centre(),
                                          sample,
                                          scene.wavenumber(),
                                          BasisKind.DERIVATIVE))
                              .toList());
                  return IntStream.range(0, BATCH)
                      .mapToDouble(
                          s ->
                              trace(
                                  scene,
                                  grams.get(s),
                                  delivered.block(0, delivered.rows(), s * rows, rows)))
                      .toArray();
                })
            .stream()
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (traces.length == 0) {
      throw new RejectedException(
          new Notice(
              "singular", "targets", "have no bound at any position drawn from their uncertainty"));
    }
    int count = traces.length;
    return new Spread(
        count,
        traces[0],
        traces[count / 2],
        Arrays.stream(traces).sum() / count,
        traces[(int) (0.95 * count)],
        traces[count - 1]);
  }

  private static double trace(Scene scene, ComplexMatrix receiveGram, ComplexMatrix illumination) {
    return Projection.of(EchoGram.of(receiveGram, illumination))
        .inverseInformation(ComplexMatrix.ofRows(1, scene.reflections()).times(scene.channelGain()))
        .map(inverse -> scene.noise() / 2 * CommonOps_DDRM.trace(inverse.matrix()))
        .orElse(Double.POSITIVE_INFINITY);
  }
}
