/** The integration stage: the factors of the B-matrices. */
package capa.integration;
