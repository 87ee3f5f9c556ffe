/** The physical set-up, as users state it. */
package capa.scene;
