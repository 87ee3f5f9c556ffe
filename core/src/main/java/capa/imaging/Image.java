package capa.imaging;

/**
 * An echo focused at each point of a box.
 *
 * @param x the evenly spaced coordinates along x, in metres; a known axis has one
 * @param power the share of the echo's energy that one target at each point would explain; z runs
 *     fastest and x slowest
 */
@SuppressWarnings("ArrayRecordComponent")
public record Image(double[] x, double[] y, double[] z, double[] power) {}
