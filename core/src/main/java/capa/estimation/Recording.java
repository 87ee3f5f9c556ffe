package capa.estimation;

import capa.matrix.ComplexMatrix;
import capa.scene.Point;
import java.util.List;

/**
 * Measured samples of any geometry: a list of channels, each with its own antennas' positions.
 *
 * @param echo a row for each channel and a column for each frequency, with the phase exp(−jkd)
 * @param rx each channel's receiver, in metres
 * @param tx each channel's transmitter; empty if the targets emit
 * @param frequencies in Hz, evenly spaced or not
 * @param speed of the wave, in m/s
 */
public record Recording(
    ComplexMatrix echo, List<Point> rx, List<Point> tx, List<Double> frequencies, double speed) {

  public Recording {
    rx = List.copyOf(rx);
    tx = List.copyOf(tx);
    frequencies = List.copyOf(frequencies);
  }
}
