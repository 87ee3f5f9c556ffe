/** The commands that write and read array files. */
package capa.cli.arrays;
