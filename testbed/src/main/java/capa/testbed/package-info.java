/**
 * A simulated world in place of the hardware of a tracking loop: read from a truth file, it answers
 * each look with an echo.
 */
package capa.testbed;
