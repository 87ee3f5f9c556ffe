/**
 * The wire format: scenarios as users write them, the events between stages, observations and
 * reports.
 */
package capa.events;
