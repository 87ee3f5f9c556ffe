/** The third stage, which designs the transmit current. */
package capa.service.optimizer;
