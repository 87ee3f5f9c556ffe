package capa.estimation;

import capa.scene.Interval;

/**
 * The likelihood along the radial velocity through an estimate, with the other targets' echoes
 * removed.
 *
 * @param span the first and last radial velocity of the evenly spaced values, in m/s
 * @param values the share of the target's echo energy that a target at each velocity explains, from
 *     0 to 1
 */
@SuppressWarnings("ArrayRecordComponent")
public record VelocitySpectrum(Interval span, double[] values) {}
