/** Samples of uncertain positions, and the beams that cover them. */
package capa.uncertainty;
