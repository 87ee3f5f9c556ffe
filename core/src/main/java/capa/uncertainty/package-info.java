/** Uncertain positions: their samples, and beams that cover them. */
package capa.uncertainty;
