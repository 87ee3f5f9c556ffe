/** Keeps the state of each tracking loop, and asks for its next look. */
package capa.service.tracker;
