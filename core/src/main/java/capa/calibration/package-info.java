/**
 * The errors of the elements as random unknowns beside the targets: their bound, their cost, and
 * their estimation.
 */
package capa.calibration;
