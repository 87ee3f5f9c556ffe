package capa.imaging;

import capa.model.Measurements;
import capa.model.SignalModel;
import capa.scene.Axis;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/**
 * Follows the peaks of a lattice's image to their tops, through ever sharper views.
 *
 * @param views from the sharpest to the most blurred
 * @param sharp whether the lattice was as fine as the sharpest view needs
 */
record PeakClimb(SignalModel model, SearchVolume volume, List<Subapertures> views, boolean sharp) {
  /** A peak that is followed has already stood out through this few channels. */
  private static final int FOLLOWING_CHANNELS = 2048;

  /** The tops of some peaks that one view has shown of an echo, strongest first. */
  List<Peak> from(List<Peak> start, Subapertures first, Measurements data) {
    List<Peak> peaks = start;
    int level = views.size() - 1;
    do {
      // Two levels halve a beam at most twice, which the first climb still spans.
      level = Math.max(0, level - 2);
      Subapertures sharper =
          views.get(level).thinned(Math.max(FOLLOWING_CHANNELS, first.channelCount() / 2));
      Function<List<Point>, double[]> image = sharper.image(data, done -> {});
      peaks =
          sharp
              ? climb(sharper, image, peaks, 1, Lattice.PITCH / 2)
              : climb(sharper, image, peaks, 2, Lattice.PITCH);
      peaks = climb(sharper, image, peaks, 1, Lattice.PITCH / 4);
    } while (level > 0);
    return ranked(model.of(data), peaks.stream().map(Peak::position).toList());
  }

  /**
   * Sorts the peaks by their exact power, with branch and bound: those that could still be the
   * highest climb with ever finer steps, until few of them are left.
   */
  private List<Peak> ranked(SignalModel echo, List<Point> start) {
    int axes = model.parameters().freeAxes().size();
    List<Peak> peaks = new ArrayList<>(Peak.at(start, echo));
    peaks.sort(Peak.STRONGEST_FIRST);
    for (double pitch = Lattice.PITCH / 4; pitch > 1e-3 && !peaks.isEmpty(); pitch /= 2) {
      double least = peaks.get(0).power() * (1 - pitch * pitch * axes);
      List<Peak> open =
          peaks.subList(0, (int) peaks.stream().filter(peak -> peak.power() >= least).count());
      if (open.size() <= PeakSearch.MAX_CONTENDERS) {
        break;
      }
      Collections.copy(
          open,
          climb(
              views.get(0),
              points -> Peak.at(points, echo).stream().mapToDouble(Peak::power).toArray(),
              open,
              1,
              pitch / 2));
      open.sort(Peak.STRONGEST_FIRST);
    }
    return peaks;
  }

  /** Moves each peak to the best point of a small lattice round it. */
  private List<Peak> climb(
      Subapertures view,
      Function<List<Point>, double[]> image,
      List<Peak> peaks,
      int reach,
      double pitch) {
    List<Axis> free = model.parameters().freeAxes();
    List<List<Point>> stencils =
        peaks.stream()
            .map(Peak::position)
            .map(
                at ->
                    view.sharpest(at).around(at, free, reach, pitch).stream()
                        .map(volume.nearest())
                        .filter(volume.contains())
                        .toList())
            .toList();
    double[] power = image.apply(stencils.stream().flatMap(List::stream).toList());
    List<Peak> climbed = new ArrayList<>();
    int offset = 0;
    for (List<Point> stencil : stencils) {
      climbed.add(Peak.highest(stencil, power, offset));
      offset += stencil.size();
    }
    return climbed;
  }
}
