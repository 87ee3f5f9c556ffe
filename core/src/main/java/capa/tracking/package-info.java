/**
 * A tracking loop as a pure state machine: {@link capa.tracking.Loop} asks for a look, takes its
 * estimates, and updates a Kalman filter for each target. It never sees the truth.
 */
package capa.tracking;
