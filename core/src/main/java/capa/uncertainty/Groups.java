package capa.uncertainty;

import capa.kernel.Frame;
import capa.scene.Aperture;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.ArrayList;
import java.util.List;

/**
 * Splits the targets into groups whose beams cannot overlap, so that each group can be designed for
 * alone.
 */
public final class Groups {
  private static final double MARGIN_BEAMS = 3;

  private Groups() {}

  /** The targets' indices, group by group. */
  public static List<List<Integer>> of(Scene scene) {
    int count = scene.targets().size();
    boolean[] taken = new boolean[count];
    List<List<Integer>> groups = new ArrayList<>();
    for (int first = 0; first < count; first++) {
      if (taken[first]) {
        continue;
      }
      List<Integer> group = new ArrayList<>(List.of(first));
      taken[first] = true;
      for (int next = 0; next < group.size(); next++) {
        Target member = scene.targets().get(group.get(next));
        for (int n = first; n < count; n++) {
          Target other = scene.targets().get(n);
          if (!taken[n]
              && (overlap(scene, scene.tx(), member, other)
                  || overlap(scene, scene.rx(), member, other))) {
            taken[n] = true;
            group.add(n);
          }
        }
      }
      groups.add(group.stream().sorted().toList());
    }
    return groups;
  }

  private static boolean overlap(Scene scene, Aperture aperture, Target first, Target second) {
    return overlap(scene, aperture, Axis.X, aperture.x(), first, second)
        && overlap(scene, aperture, Axis.Y, aperture.y(), first, second);
  }

  private static boolean overlap(
      Scene scene, Aperture aperture, Axis axis, Interval side, Target first, Target second) {
    Interval one = cosines(aperture, axis, first);
    Interval other = cosines(aperture, axis, second);
    double defocus =
        Math.abs(
            1 / first.position().distanceTo(aperture.centre())
                - 1 / second.position().distanceTo(aperture.centre()));
    double margin = MARGIN_BEAMS * scene.wavelength() / side.length() + defocus * side.length() / 2;
    return one.min() < other.max() + margin && other.min() < one.max() + margin;
  }

  private static Interval cosines(Aperture aperture, Axis axis, Target target) {
    var cosines =
        PositionSamples.outline(target, aperture).stream()
            .mapToDouble(point -> Frame.of(aperture.centre(), point).along().along(axis))
            .summaryStatistics();
    return new Interval(cosines.getMin(), cosines.getMax());
  }
}
