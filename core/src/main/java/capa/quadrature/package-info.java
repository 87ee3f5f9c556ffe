/** Nodes and weights, and how many an integral needs. */
package capa.quadrature;
