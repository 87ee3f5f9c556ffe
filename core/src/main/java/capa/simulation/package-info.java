/** The simulated world, which alone knows the truth. */
package capa.simulation;
