package capa.estimation;

import capa.scene.Point;
import java.util.List;

/**
 * The estimated errors of one array, in the order of its elements or of a rectangle's cells. A
 * recording's elements are its distinct antenna positions, in the order in which the channels first
 * name them. A kind of error that the array does not have is empty.
 *
 * @param gain in dB
 * @param phase in degrees
 * @param position in metres, along the scene's axes
 */
@SuppressWarnings("ArrayRecordComponent")
public record ArrayCalibration(double[] gain, double[] phase, List<Point> position) {}
