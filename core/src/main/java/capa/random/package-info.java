/** Seeded random numbers. */
package capa.random;
