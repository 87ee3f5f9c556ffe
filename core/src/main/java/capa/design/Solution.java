package capa.design;

import capa.manifold.Descent;

/**
 * The best descent of a search.
 *
 * @param floor the logarithm of a proven floor, on the objective's scale
 */
record Solution(Descent descent, int starts, double floor) {}
