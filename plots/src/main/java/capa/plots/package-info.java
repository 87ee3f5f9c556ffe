/** Charts as plain values, drawn alike to SVG and PNG. */
package capa.plots;
