/**
 * The capa command: its entry point, and the ways to compute a scenario, directly or over Kafka.
 */
package capa.cli;
