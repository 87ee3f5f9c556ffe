/**
 * capa in one process with no broker and no framework: the stages as direct calls, and the {@link
 * capa.session.Session} through which the Python and MATLAB clients make them.
 */
package capa.session;
