package capa.imaging;

import capa.model.Beamformer;
import capa.model.SignalModel;
import capa.scene.Point;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** A maximum of an image: a position, and the energy that a point target there explains. */
public record Peak(Point position, double power) {
  public static final Comparator<Peak> STRONGEST_FIRST =
      Comparator.comparingDouble(peak -> -peak.power);

  /** The power that noise adds at every point where a target has many gains, beyond that of one. */
  public static double background(SignalModel echo) {
    return echo.data().energy() / echo.data().sampleCount() * (echo.gainCount() - 1);
  }

  /** Some points with their exact power above the background. */
  public static List<Peak> at(List<Point> points, SignalModel echo) {
    double[] power = Beamformer.exactPower(echo, points);
    double background = background(echo);
    return IntStream.range(0, power.length)
        .mapToObj(i -> new Peak(points.get(i), power[i] - background))
        .toList();
  }

  /** The highest of some points, whose powers begin at an offset. */
  public static Peak highest(List<Point> points, double[] power, int offset) {
    int best = 0;
    for (int i = 1; i < points.size(); i++) {
      best = power[offset + i] > power[offset + best] ? i : best;
    }
    return new Peak(points.get(best), power[offset + best]);
  }
}
