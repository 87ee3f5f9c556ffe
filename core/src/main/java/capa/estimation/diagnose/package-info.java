/**
 * Tests of what a search has found: whether the model holds, and how far each target can be
 * trusted.
 */
package capa.estimation.diagnose;
