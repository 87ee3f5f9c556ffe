/**
 * The hot loops: responses, their derivatives and their products, on a vector and a scalar twin.
 */
package capa.kernel;
