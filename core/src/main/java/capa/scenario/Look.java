package capa.scenario;

import org.jspecify.annotations.Nullable;

/**
 * Marks a scenario as one transmission of a tracking loop. Its echo comes from outside.
 *
 * @param run tells this start of the loop from earlier ones under the same id
 * @param number counts the run's looks from 0
 * @param time in seconds: when it is planned, or in an observation when it was taken
 * @param next in an observation: when the following step will be taken, if that is known
 */
public record Look(String run, long number, double time, @Nullable Double next) {}
