package capa.design;

import capa.manifold.Descent;

/**
 * The best descent of a search.
 *
 * @param lowerBound the logarithm of a certified lower bound, on the objective's scale
 */
record Solution(Descent descent, int starts, double lowerBound) {}
