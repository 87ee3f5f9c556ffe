/** Descent methods, which know nothing of arrays. */
package capa.manifold;
