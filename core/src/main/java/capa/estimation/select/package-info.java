/**
 * Model-order selection: how many targets an echo holds, and how much of an envelope each needs.
 */
package capa.estimation.select;
