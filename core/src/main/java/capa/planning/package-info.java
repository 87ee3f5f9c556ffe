/** The geometry stage: checks a scenario and plans its nodes. */
package capa.planning;
