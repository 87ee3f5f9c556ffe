package capa;

import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Axis;
import capa.scene.Band;
import capa.scene.Coherence;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Pose;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.SnapshotOrder;
import capa.scene.Target;
import capa.scene.Timing;
import capa.scene.Units;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Scenes beyond the paper's, which many tests share. */
public final class GeneralScenes {
  public static final double CARRIER = 10e9;
  public static final double WAVELENGTH = Scene.LIGHT_SPEED / CARRIER;

  private GeneralScenes() {}

  public static Target target(double x, double y, double z) {
    return Target.ofStrength(new Point(x, y, z), 0.5, 40);
  }

  public static Aperture line(int count) {
    return Aperture.of(new Shape.Line(count, WAVELENGTH / 2));
  }

  public static Aperture grid(int nx, int ny) {
    return Aperture.of(new Shape.Grid(nx, ny, WAVELENGTH / 2, WAVELENGTH / 2));
  }

  public static Band band(double width, int count, Coherence coherence) {
    return Band.around(CARRIER, width, count, coherence);
  }

  /** In radar units, at 1 W and a noise of 1 nW. */
  public static Scene radar(Aperture tx, Aperture rx, Target... targets) {
    return new Scene(CARRIER, tx, rx, 1, 1e-9, ArrayKind.CONTINUOUS, List.of(targets))
        .withUnits(Units.RADAR);
  }

  /** Two posed arrays of any shape but a line, and two targets in their near field. */
  public static Scene random(long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    return radar(
        array(random),
        array(random),
        target(
            random.nextDouble(-0.5, -0.1),
            random.nextDouble(-0.3, 0.3),
            random.nextDouble(0.8, 1.5)),
        target(
            random.nextDouble(0.1, 0.5),
            random.nextDouble(-0.3, 0.3),
            random.nextDouble(0.8, 1.5)));
  }

  /** A {@link #random} scene whose targets move by up to 10 cm during pulses that take 20 ms. */
  public static Scene moving(long seed, int pulses, SnapshotOrder order) {
    Random random = new Random(seed);
    Scene still = random(seed);
    return still
        .withTargets(
            still.targets().stream().map(target -> target.withVelocity(within(random, 3))).toList())
        .withSamples(pulses)
        .withTiming(new Timing(0.02 / pulses, order, false));
  }

  private static Aperture array(Random random) {
    Shape shape =
        switch (random.nextInt(4)) {
          case 0 -> new Shape.Rectangle(new Interval(-0.1, 0.08), new Interval(-0.06, 0.1));
          case 1 -> new Shape.Grid(7, 9, 0.02, 0.015);
          case 2 -> new Shape.Circle(31, 0.1);
          default ->
              new Shape.Elements(Stream.generate(() -> within(random, 0.1)).limit(25).toList());
        };
    return new Aperture(
        shape,
        new Pose(
            within(random, 0.2),
            within(random, 0.3).plus(Axis.Z.unit()),
            within(random, 0.6).plus(Axis.Y.unit())));
  }

  public static Point within(Random random, double reach) {
    return new Point(
        random.nextDouble(-reach, reach),
        random.nextDouble(-reach, reach),
        random.nextDouble(-reach, reach));
  }
}
