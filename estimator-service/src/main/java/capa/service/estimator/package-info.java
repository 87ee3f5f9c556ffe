/**
 * The last stage, which gives the bound and estimates targets from simulated or recorded echoes.
 */
package capa.service.estimator;
