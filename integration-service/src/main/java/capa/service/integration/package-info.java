/** The second stage, which integrates over the arrays. */
package capa.service.integration;
