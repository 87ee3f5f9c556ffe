package capa.quadrature;

import capa.scene.Point;

/**
 * The points of an array, in its own coordinates, with the weights that turn a sum into its
 * integral.
 */
public sealed interface Nodes permits Grid, NodeList, RepeatedNodes, WeightedNodes {

  int count();

  /** The sum of the weights. */
  double area();

  /** The root of each node's weight, if the weights are all equal. */
  double uniformRootWeight();

  Point position(int node);

  /** Copies a run of nodes to the start of these arrays. */
  void copy(int first, int count, double[] x, double[] y, double[] z, double[] rootWeight);
}
