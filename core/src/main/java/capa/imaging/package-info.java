/**
 * Images of an echo: where to look, how closely, and the highest peaks of the matched filter there.
 */
package capa.imaging;
