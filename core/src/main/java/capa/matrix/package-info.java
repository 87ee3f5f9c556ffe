/** Dense matrices, and the decompositions that capa needs. */
package capa.matrix;
