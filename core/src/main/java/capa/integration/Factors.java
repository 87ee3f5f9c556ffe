package capa.integration;

import capa.matrix.ComplexMatrix;

/**
 * The factors of the B-matrices at one frequency.
 *
 * @param basisGram B0, D × D
 * @param transmit T, 4N × D
 * @param receiveGram G, 4N × 4N
 */
public record Factors(ComplexMatrix basisGram, ComplexMatrix transmit, ComplexMatrix receiveGram) {}
