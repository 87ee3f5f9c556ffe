/** The commands that run a tracking loop in a simulated world, and show how it did. */
package capa.cli.track;
