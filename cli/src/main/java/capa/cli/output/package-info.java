/** Reports as tables, files and plots. */
package capa.cli.output;
