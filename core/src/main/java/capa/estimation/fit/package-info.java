/**
 * Maximum-likelihood fits of given targets, by variable projection and the Levenberg-Marquardt
 * method.
 */
package capa.estimation.fit;
