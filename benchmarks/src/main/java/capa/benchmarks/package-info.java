/** The Java side of the benchmarks; no part of the product. */
package capa.benchmarks;
