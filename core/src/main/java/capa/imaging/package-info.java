/**
 * Back-projection: how much of an echo one point would explain, at many points, for channels of any
 * geometry. It finds the peaks that the estimator refines, and makes the focused image.
 */
package capa.imaging;
