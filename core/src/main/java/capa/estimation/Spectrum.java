package capa.estimation;

import capa.scene.Axis;
import capa.scene.Interval;

/**
 * The likelihood along one axis through an estimate, with the other targets' echoes removed.
 *
 * @param target the estimate's index
 * @param span the first and last coordinate of the evenly spaced values
 * @param values the share of the target's echo energy that a target at each coordinate explains,
 *     from 0 to 1
 */
@SuppressWarnings("ArrayRecordComponent")
public record Spectrum(int target, Axis axis, Interval span, double[] values) {}
