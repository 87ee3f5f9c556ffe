package capa.bound;

/**
 * The trace of the bound, in m², over positions drawn from their uncertainty apart from those
 * designed for.
 */
public record Spread(
    int samples, double min, double median, double mean, double percentile95, double max) {}
