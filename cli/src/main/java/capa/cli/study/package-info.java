/** The commands {@code sweep} and {@code montecarlo}, with their tables and plots. */
package capa.cli.study;
