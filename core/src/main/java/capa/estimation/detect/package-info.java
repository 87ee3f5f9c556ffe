/**
 * Where to start a fit: the peaks of the matched filter, the lobes among them, and their
 * thresholds.
 */
package capa.estimation.detect;
