package capa.scene;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The frequencies that are sent together, each with an equal share of the power.
 *
 * @param frequencies in Hz
 */
public record Band(List<Double> frequencies, Coherence coherence) {

  public Band {
    frequencies = List.copyOf(frequencies);
  }

  /** The centres of {@code count} equal parts of a width, in Hz, round a carrier. */
  public static Band around(double carrier, double width, int count, Coherence coherence) {
    return new Band(
        IntStream.range(0, count)
            .mapToObj(i -> carrier + (i - (count - 1) / 2.0) * width / count)
            .toList(),
        coherence);
  }
}
