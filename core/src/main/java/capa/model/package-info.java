/**
 * The signal model, which the bound, the design, the simulator and the estimator share. Only this
 * package and the kernels behind it compute path lengths and propagation phases.
 */
package capa.model;
