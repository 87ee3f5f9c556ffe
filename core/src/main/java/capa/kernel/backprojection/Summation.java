package capa.kernel.backprojection;

/** One way to add all of an echo's samples at a block of points, each times its exp(+jk path). */
interface Summation {
  /** How many points it is quickest for. */
  int points();

  void addTo(PointBlock block, Projector projector);
}
