/** The library's entry, {@link capa.Capa}, and what its stages return. */
package capa;
