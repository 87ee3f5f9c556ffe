package capa.bound;

/**
 * Statistics of the trace of the bound, in m², over positions drawn from the targets' uncertainty.
 * The draws are independent of those for which the current was designed.
 */
public record Spread(
    int samples, double min, double median, double mean, double percentile95, double max) {}
