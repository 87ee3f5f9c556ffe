/** A sweep's points and its table, for the command, the HTTP API and the clients alike. */
package capa.events.sweep;
