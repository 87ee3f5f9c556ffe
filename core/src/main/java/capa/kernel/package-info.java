/**
 * The inner loops that compute steering vectors, their derivatives and their inner products. Each
 * has a vector and a scalar implementation.
 */
package capa.kernel;
