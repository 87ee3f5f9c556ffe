/** The excitation of the targets: transmit currents of every kind, or the targets' own emission. */
package capa.current;
