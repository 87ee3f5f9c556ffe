/**
 * Experiments on the whole pipeline, which know the truth and hold the answers against it: Monte
 * Carlo trials of the estimator, and simulated worlds for a tracking loop. Nothing else in core
 * depends on this package.
 */
package capa.study;
