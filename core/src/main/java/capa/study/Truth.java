package capa.study;

import capa.scene.Complex;
import capa.scene.Point;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Where the targets of a simulated world really are.
 *
 * @param names the targets, in the order of the scenario's first guesses
 * @param frames one for each step, in ascending time
 * @param reflections of those targets whose reflection is not the scenario's
 */
public record Truth(List<String> names, List<Frame> frames, Map<String, Complex> reflections) {
  /** The targets that are present at one time, by name. */
  public record Frame(double time, Map<String, Point> positions) {}

  /** The index of the frame at exactly this time; negative if there is none. */
  int indexAt(double time) {
    return Collections.binarySearch(
        frames, new Frame(time, Map.of()), Comparator.comparingDouble(Frame::time));
  }
}
