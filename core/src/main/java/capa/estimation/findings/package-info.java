/** What can be wrong with an estimation, as typed findings that become warnings in a report. */
package capa.estimation.findings;
