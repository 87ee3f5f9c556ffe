/**
 * Targets that are not quite points. Antenna patterns, coupling and a target's size multiply a
 * point's echo by an unknown factor, the envelope, which changes slowly with direction and
 * frequency. This package fits each target with as much of an envelope as the echo calls for, so
 * that one object stays one target, and says which targets are sure and how well they are placed.
 */
package capa.envelope;
