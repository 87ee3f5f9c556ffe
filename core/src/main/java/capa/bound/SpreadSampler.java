package capa.bound;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.model.Excitation;
import capa.model.Illumination;
import capa.model.Instants;
import capa.model.Physics;
import capa.model.SampleTimes;
import capa.model.TimeRule;
import capa.model.Trajectory;
import capa.parallel.Work;
import capa.quadrature.Nodes;
import capa.random.Draws;
import capa.scenario.BasisKind;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import capa.uncertainty.PositionSamples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Estimates a {@link Spread} by Monte Carlo sampling of the uncertain positions. Unlike the design,
 * it includes every coupling between the targets.
 */
public final class SpreadSampler {
  private static final int SAMPLES = 200;
  private static final int BATCH = 50;
  private static final long MAX_ENTRIES = 4_000_000;
  private static final double TOLERANCE = 1e-3;

  private SpreadSampler() {}

  public static Spread of(Scenario scenario, Physics physics, Excitation excitation) {
    Scene scene = scenario.scene();
    Draws draws = new Draws(scenario.seed(), Draws.Purpose.SPREAD);
    List<Target> targets = scene.targets();
    List<List<Trajectory>> samples =
        PositionSamples.bySample(
            physics,
            targets,
            targets.stream()
                .map(target -> PositionSamples.random(target, draws, SAMPLES))
                .toList());
    TimeRule rule =
        TimeRule.of(
            physics,
            SampleTimes.of(scene, excitation.snapshots()),
            PositionSamples.extremePaths(physics, targets, physics.rx()),
            TOLERANCE);
    Illumination illumination =
        excitation.within(
            PositionSamples.sweptOutline(physics, targets, physics.arrays().get(0)),
            TOLERANCE,
            "targets");
    Nodes rxNodes =
        physics
            .rx()
            .nodesFor(
                PositionSamples.sweptOutline(physics, targets, physics.rx()),
                physics.highestWavenumber(),
                TOLERANCE,
                "targets");
    // The responses to a batch are held for all frequencies at once, which limits its size.
    long rows = (long) Frame.ROWS * scene.targets().size();
    int batch =
        (int)
            Math.max(
                1,
                Math.min(
                    BATCH,
                    MAX_ENTRIES
                        / (rows
                            * (rows + excitation.snapshots())
                            * physics.frequencyCount()
                            * rule.size())));
    double[] traces =
        Work.map(
                (SAMPLES + batch - 1) / batch,
                true,
                i ->
                    traces(
                        scene,
                        physics,
                        rxNodes,
                        illumination,
                        samples.subList(i * batch, Math.min(SAMPLES, (i + 1) * batch)).stream()
                            .map(paths -> new Instants(physics, rule, paths))
                            .toList()))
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

  private static double[] traces(
      Scene scene,
      Physics physics,
      Nodes rxNodes,
      Illumination illumination,
      List<Instants> samples) {
    List<List<Point>> sets = samples.stream().flatMap(sample -> sample.points().stream()).toList();
    List<Point> all = sets.stream().flatMap(List::stream).toList();
    List<List<FrequencyResponse>> responses =
        Stream.<List<FrequencyResponse>>generate(ArrayList::new).limit(samples.size()).toList();
    int instants = samples.get(0).count();
    for (int f = 0; f < physics.frequencyCount(); f++) {
      ComplexMatrix delivered = illumination.at(f, all, BasisKind.DERIVATIVE);
      List<ComplexMatrix> grams = physics.receiveGrams(rxNodes, f, sets);
      int width = delivered.columns() / samples.size();
      for (int s = 0; s < samples.size(); s++) {
        responses
            .get(s)
            .add(
                new FrequencyResponse(
                    grams.subList(s * instants, (s + 1) * instants),
                    delivered.block(0, delivered.rows(), s * width, width)));
      }
    }
    return IntStream.range(0, samples.size())
        .mapToDouble(
            s ->
                new CramerRao(scene, physics, samples.get(s), responses.get(s)::get, false).trace())
        .toArray();
  }
}
