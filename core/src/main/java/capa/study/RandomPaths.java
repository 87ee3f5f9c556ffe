package capa.study;

import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Point;
import capa.scene.Polar;
import capa.scene.Pose;
import capa.scene.Shape;
import capa.scene.Target;
import capa.tracking.FieldOfView;
import capa.tracking.Loop;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Simulated worlds whose targets take random paths. */
public final class RandomPaths {
  private static final double STEP_SECONDS = 0.05;

  /** The range of a typical target across a room, in metres. */
  private static final double RANGE = 6;

  /** The error of a first guess, in metres. It is just inside the default uncertainty. */
  private static final double GUESS_ERROR = 0.04;

  /** The highest speed, in m/s, which is that of a brisk walk. */
  private static final double MAX_SPEED = 2;

  private RandomPaths() {}

  /**
   * Puts each of the scenario's targets on a smooth turning path. In front of two rectangles in z =
   * 0, with no known axis, the paths lie 4 to 8 m away and the first guesses are 4 cm off. In any
   * other scene each path goes round its target, and is scaled by that target's distance from the
   * arrays divided by 6 m.
   */
  public static Simulator world(Scenario scenario, int index, int steps) {
    Loop.check(scenario);
    if (scenario.scene().targets().isEmpty()) {
      throw new RejectedException(
          new Notice("no-targets", "targets", "must list a target for each random path"));
    }
    SplittableRandom random =
        new SplittableRandom(new SplittableRandom(scenario.seed()).nextLong() + index);
    Map<String, Function<Double, Point>> paths = new LinkedHashMap<>();
    List<Target> guesses = new ArrayList<>();
    FieldOfView view = FieldOfView.of(scenario);
    boolean usual =
        view.known().isEmpty()
            && Stream.of(scenario.scene().tx(), scenario.scene().rx())
                .allMatch(
                    end ->
                        end.shape() instanceof Shape.Rectangle && end.pose().equals(Pose.DEFAULT));
    for (Target target : scenario.scene().targets()) {
      Point centre = usual ? inFront(random) : target.position();
      double scale = usual ? 1 : view.clearance(centre) / RANGE;
      Function<Double, Point> path =
          loop(random).andThen(offset -> view.projected(centre.plus(offset.times(scale))));
      paths.put(Integer.toString(paths.size() + 1), path);
      guesses.add(
          new Target(
              view.projected(path.apply(0.0).plus(direction(random).times(scale * GUESS_ERROR))),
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

  private static Point inFront(SplittableRandom random) {
    double azimuth = random.nextDouble(-0.8, 0.8);
    double elevation = random.nextDouble(-0.3, 0.3);
    return new Polar(RANGE, Math.toDegrees(azimuth), Math.toDegrees(elevation)).toPoint();
  }

  /**
   * A circle with a radius of 1 to 1.6 m in a random plane, plus a slower oscillation. It stays
   * within 2 m of the origin.
   */
  private static Function<Double, Point> loop(SplittableRandom random) {
    double radius = random.nextDouble(1, 1.6);
    Point first = direction(random);
    Point other = direction(random);
    Point across = other.minus(first.times(first.dot(other)));
    Point second = across.times(1 / across.length());
    Point swing = direction(random).times(0.4);
    double swingRate = random.nextDouble(0.2, 0.6);
    double rate = random.nextDouble(0.8, MAX_SPEED - swing.length() * swingRate) / radius;
    return time ->
        first
            .times(radius * Math.cos(rate * time))
            .plus(second.times(radius * Math.sin(rate * time)))
            .plus(swing.times(Math.sin(swingRate * time)));
  }

  private static Point direction(SplittableRandom random) {
    Point point = new Point(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
    return point.times(1 / point.length());
  }
}
