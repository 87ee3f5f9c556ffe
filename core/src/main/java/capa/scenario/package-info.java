/** A job: a scene, its options, and what can be wrong with them. */
package capa.scenario;
