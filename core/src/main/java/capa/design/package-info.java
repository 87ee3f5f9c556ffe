/** The optimisation stage: the current with the least trace, and a proven floor. */
package capa.design;
