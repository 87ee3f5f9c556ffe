package capa.kernel;

import capa.matrix.ComplexMatrix;

/**
 * The factors of a {@link FilonGrid}'s weights along each axis, with a row for each pair m &lt; n
 * of the points. They are for conj(response m) · response n.
 */
public record FilonFactors(ComplexMatrix alongX, ComplexMatrix alongY) {}
