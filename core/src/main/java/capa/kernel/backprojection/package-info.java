/**
 * Back-projection, also called delay-and-sum beamforming: the phase-only matched filter of an echo
 * at many points, in single precision, for channels of any geometry.
 */
package capa.kernel.backprojection;
