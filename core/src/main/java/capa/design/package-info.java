/**
 * The optimisation stage, which finds the current with the least trace and a certified lower bound
 * on that trace.
 */
package capa.design;
