/** The Cramér-Rao bound. */
package capa.bound;
