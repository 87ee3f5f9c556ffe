/** What lights the targets: currents of every kind, or their own emission. */
package capa.current;
