/** Targets from an echo, by maximum likelihood. */
package capa.estimation;
