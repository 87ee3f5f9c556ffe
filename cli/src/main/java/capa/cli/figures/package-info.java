/** The command {@code figures}, which redraws the paper's figures. */
package capa.cli.figures;
