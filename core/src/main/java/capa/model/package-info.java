/**
 * The physics that the bound, the design, the simulator and the estimator share: arrays,
 * frequencies and what is unknown.
 */
package capa.model;
