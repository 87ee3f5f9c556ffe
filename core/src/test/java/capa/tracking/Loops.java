package capa.tracking;

import capa.Capa;
import capa.Scenes;
import capa.design.Design;
import capa.estimation.Echo;
import capa.scenario.Scenario;
import capa.scenario.TrackingOptions;
import capa.scene.Covariance;
import capa.scene.Target;
import capa.study.Simulator;
import capa.study.TrackingScore;
import capa.study.Truth;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Whole loops, on the library alone. */
final class Loops {
  /** The scene of examples/tracking/walk.json. */
  static final Scenario WALK =
      Scenario.of(
              "walk",
              Scenes.with(guess(-1.48, 0.03, 5.02), guess(2.03, 0.48, 6.52)).withNoise(5.6e7))
          .withTracking(accelerating(1.5));

  private Loops() {}

  static TrackingOptions accelerating(double std) {
    TrackingOptions usual = TrackingOptions.DEFAULT;
    return new TrackingOptions(
        std, usual.velocityStd(), usual.interval(), usual.searchInterval(), null);
  }

  /** The tracks after each step. */
  static List<Tracks> follow(Simulator world) {
    return follow(world, look -> {});
  }

  static List<Tracks> follow(Simulator world, Consumer<Scenario> looks) {
    return follow(world, looks, Simulator.Answer::echo);
  }

  /** Through a receiver that may change each echo. */
  static List<Tracks> follow(
      Simulator world, Consumer<Scenario> looks, Function<Simulator.Answer, Echo> receiver) {
    List<Tracks> steps = new ArrayList<>();
    Loop loop = Loop.start(world.scenario(), "test", world.namesOfGuesses(), world.start());
    while (steps.size() < world.truth().frames().size()) {
      looks.accept(loop.scenario());
      loop = next(loop, world, receiver);
      if (loop.steps() > steps.size()) {
        steps.add(loop.tracks());
      }
    }
    return steps;
  }

  /** The loop once its awaited look has been answered. */
  static Loop next(Loop loop, Simulator world, Function<Simulator.Answer, Echo> receiver) {
    Scenario look = loop.scenario();
    Design design = Scenes.design(look);
    Simulator.Answer answer = world.answer(look, design).orElseThrow();
    return loop.observed(
        answer.scenario().tracking().look(),
        Capa.locate(answer.scenario(), receiver.apply(answer), design),
        design);
  }

  static TrackingScore score(Truth truth, List<Tracks> steps) {
    TrackingScore score = new TrackingScore();
    for (int step = 0; step < steps.size(); step++) {
      score.add(truth, step, steps.get(step).all());
    }
    return score;
  }

  private static Target guess(double x, double y, double z) {
    return Scenes.target(x, y, z).withUncertainty(Covariance.ofDeviations(0.05, 0.05, 0.05));
  }
}
