package capa.uncertainty;

import capa.model.ArrayGeometry;
import capa.model.Physics;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Target;
import java.util.ArrayList;
import java.util.List;

/**
 * Splits the targets into groups whose beams cannot overlap, so that each group can be designed for
 * alone.
 */
public final class BeamGroups {
  private static final double MARGIN_BEAMS = 3;

  private BeamGroups() {}

  /** The targets' indices, group by group. */
  public static List<List<Integer>> of(Physics physics, List<Target> targets) {
    int count = targets.size();
    boolean[] taken = new boolean[count];
    List<List<Integer>> groups = new ArrayList<>();
    for (int first = 0; first < count; first++) {
      if (taken[first]) {
        continue;
      }
      List<Integer> group = new ArrayList<>(List.of(first));
      taken[first] = true;
      for (int next = 0; next < group.size(); next++) {
        Target member = targets.get(group.get(next));
        for (int n = first; n < count; n++) {
          Target other = targets.get(n);
          if (!taken[n]
              && physics.arrays().stream().anyMatch(end -> overlap(physics, end, member, other))) {
            taken[n] = true;
            group.add(n);
          }
        }
      }
      groups.add(group.stream().sorted().toList());
    }
    return groups;
  }

  private static boolean overlap(
      Physics physics, ArrayGeometry array, Target first, Target second) {
    return array.surrounds(first.position())
        || array.surrounds(second.position())
        || (overlap(physics, array, Axis.X, first, second)
            && overlap(physics, array, Axis.Y, first, second));
  }

  private static boolean overlap(
      Physics physics, ArrayGeometry array, Axis axis, Target first, Target second) {
    Interval one = cosines(physics, array, axis, first);
    Interval other = cosines(physics, array, axis, second);
    double side = array.aperture().shape().extent(axis).length();
    double defocus =
        Math.abs(
            1 / first.position().distanceTo(array.centre())
                - 1 / second.position().distanceTo(array.centre()));
    double margin = MARGIN_BEAMS * physics.longestWavelength() / side + defocus * side / 2;
    return one.min() < other.max() + margin && other.min() < one.max() + margin;
  }

  private static Interval cosines(Physics physics, ArrayGeometry array, Axis axis, Target target) {
    Point side = array.aperture().pose().turnToScene(axis.unit());
    var cosines =
        PositionSamples.sweptOutline(physics, List.of(target), array).stream()
            .mapToDouble(point -> array.frame(point).along().dot(side))
            .summaryStatistics();
    return new Interval(cosines.getMin(), cosines.getMax());
  }
}
