package capa.envelope;

import capa.imaging.Samples;
import capa.matrix.ComplexMatrix;
import capa.scene.Axis;
import capa.scene.Point;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;

/** Fits targets with envelopes to one echo. */
public final class EnvelopeFitter {
  private static final double FAR_STRONGER = 2;

  private final Setting setting;
  private final double leastNoise;

  /**
   * Prepares for an echo whose noise has at least the variance {@code leastNoise}.
   *
   * @param free the axes along which a target may move
   * @param threshold how high noise reaches in the search, over its variance, in a sum of so many
   *     sets
   */
  public EnvelopeFitter(
      Samples samples, List<Axis> free, IntToDoubleFunction threshold, double leastNoise) {
    setting = Setting.of(samples, free, threshold);
    this.leastNoise = leastNoise;
  }

  /**
   * What a search is to find.
   *
   * @param seeds positions to try first
   * @param fewest how many targets must be {@code inside}, whether or not they stand out
   * @param most how many targets there may be
   */
  public record Goal(List<Point> seeds, Predicate<Point> inside, int fewest, int most) {}

  /** The targets of the echo, by a detector that gives the strongest peak of what is left. */
  public EnvelopeFit search(Function<Samples, Optional<Point>> detector, Goal goal) {
    Bodies bodies = new Bodies(setting, leastNoise);
    BodySearch search = new BodySearch(bodies, detector, goal.most);
    search.run(goal.seeds);
    double leftover = search.leftover();
    boolean found = true;
    while (found
        && bodies.all().size() < goal.most
        && Bodies.positions(bodies.all()).stream().filter(goal.inside).count() < goal.fewest) {
      found = search.insist();
    }
    return new EnvelopeFit(bodies, leftover);
  }

  /** The targets at about these positions, less any that the others make needless. */
  public EnvelopeFit near(List<Point> positions) {
    Bodies bodies = new Bodies(setting, leastNoise);
    Settler all = bodies.settler(List.of(), positions.get(0));
    List<Body> points = positions.stream().map(at -> Body.point(setting.samples(), at)).toList();
    bodies.replace(List.of(), all, all.evaluate(points).fit.bodies);
    new BodySearch(bodies, samples -> Optional.empty(), positions.size()).prune();
    bodies.settle();
    return new EnvelopeFit(bodies, 0);
  }

  /** What one point, moved from here to its best, explains of other values on these channels. */
  public double pointGain(ComplexMatrix values, Point start) {
    double level = Math.max(leastNoise, values.normSquared() / values.re().length);
    return new Settler(setting, values, level).points(List.of(start)).fit.explained;
  }

  /**
   * Whether the band was taken as coherent, and a peak is far stronger with a gain at each
   * frequency, as when their phases are unrelated.
   */
  public boolean focusesOnlyLoosely(Point peak) {
    if (!setting.samples().coherent()) {
      return false;
    }
    ComplexMatrix values = setting.samples().values();
    Setting loose = setting.incoherent();
    double level = Math.max(leastNoise, values.normSquared() / values.re().length);
    double gain = new Settler(loose, values, level).points(List.of(peak)).fit.explained;
    return gain - loose.noisePeak() * level > FAR_STRONGER * pointGain(values, peak);
  }

  /** The echo less what went straight from the transmitters to the receivers. */
  public Samples withoutDirectPath() {
    Bodies bodies = new Bodies(setting, leastNoise);
    if (bodies.direct != null) {
      bodies.fitDirectPath(bodies.direct);
    }
    return bodies.residue().samples;
  }
}
