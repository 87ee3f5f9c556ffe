package capa.study;

import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Point;
import capa.scene.Target;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Simulated worlds whose targets take random paths. */
public final class RandomPaths {
  private static final double STEP_SECONDS = 0.05;
  private static final double GUESS_ERROR = 0.04;
  private static final double FASTEST = 2;

  private RandomPaths() {}

  /**
   * Each of the scenario's targets on a smooth turning path 4 to 8 m away, first guessed 4 cm off.
   */
  public static Simulator world(Scenario scenario, int index, int steps) {
    if (scenario.scene().targets().isEmpty()) {
      throw new RejectedException(
          new Notice("no-targets", "targets", "must list a target for each random path"));
    }
    SplittableRandom random =
        new SplittableRandom(new SplittableRandom(scenario.seed()).nextLong() + index);
    Map<String, Function<Double, Point>> paths = new LinkedHashMap<>();
    List<Target> guesses = new ArrayList<>();
    for (Target target : scenario.scene().targets()) {
      Function<Double, Point> path = path(random);
      paths.put(Integer.toString(paths.size() + 1), path);
      guesses.add(
          new Target(
              path.apply(0.0).plus(direction(random).times(GUESS_ERROR)),
              target.reflection(),
              null,
              target.uncertainty()));
    }
    List<Truth.Frame> frames =
        IntStream.range(0, steps)
            .mapToObj(
                step -> {
                  double time = step * STEP_SECONDS;
                  return new Truth.Frame(
                      time,
                      paths.entrySet().stream()
                          .collect(
                              Collectors.toUnmodifiableMap(
                                  Map.Entry::getKey, path -> path.getValue().apply(time))));
                })
            .toList();
    return new Simulator(
        scenario.withSeed(random.nextLong()).withScene(scenario.scene().withTargets(guesses)),
        new Truth(List.copyOf(paths.keySet()), frames, Map.of()));
  }

  /**
   * A circle of 1 to 1.6 m in any plane, on which a slower swing is laid; within 2 m of its centre.
   */
  private static Function<Double, Point> path(SplittableRandom random) {
    double azimuth = random.nextDouble(-0.8, 0.8);
    double elevation = random.nextDouble(-0.3, 0.3);
    Point centre =
        new Point(
                Math.sin(azimuth) * Math.cos(elevation),
                Math.sin(elevation),
                Math.cos(azimuth) * Math.cos(elevation))
            .times(6);
    double radius = random.nextDouble(1, 1.6);
    Point first = direction(random);
    Point other = direction(random);
    Point across = other.minus(first.times(first.dot(other)));
    Point second = across.times(1 / across.length());
    Point swing = direction(random).times(0.4);
    double swingRate = random.nextDouble(0.2, 0.6);
    double rate = random.nextDouble(0.8, FASTEST - swing.length() * swingRate) / radius;
    return time ->
        centre
            .plus(first.times(radius * Math.cos(rate * time)))
            .plus(second.times(radius * Math.sin(rate * time)))
            .plus(swing.times(Math.sin(swingRate * time)));
  }

  private static Point direction(SplittableRandom random) {
    Point point = new Point(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
    return point.times(1 / point.length());
  }
}
