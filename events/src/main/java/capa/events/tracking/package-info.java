/** The wire format of a tracking loop: its commands, its steps and its stored state. */
package capa.events.tracking;
