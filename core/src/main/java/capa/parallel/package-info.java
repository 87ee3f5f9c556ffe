/** The use of cores and of vector instructions. */
package capa.parallel;
