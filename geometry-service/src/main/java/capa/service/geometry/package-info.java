/** The first stage, which checks a scenario and plans its quadrature. */
package capa.service.geometry;
