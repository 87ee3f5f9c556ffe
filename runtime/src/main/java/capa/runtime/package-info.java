/**
 * What every service does around a message: it unwraps the record, runs a {@link capa.runtime.Job}
 * under a time limit, writes the result and acknowledges. Also the topics, health, metrics and
 * tracing.
 */
package capa.runtime;
