package capa.kernel;

import capa.matrix.ComplexMatrix;

/**
 * The factors by which a {@link FilonGrid} multiplies its weights along each axis. There is a row
 * for each pair m &lt; n of its points, which belongs to the product conj(response m) · response n.
 */
public record FilonFactors(ComplexMatrix alongX, ComplexMatrix alongY) {}
