package capa.model;

import capa.kernel.Rows;
import capa.quadrature.Nodes;
import capa.scene.Point;
import java.util.List;

/** An excitation by currents on a transmitter, which can be evaluated node by node. */
public interface Transmission extends Excitation {
  /** Nodes that integrate these currents against the responses of points within this outline. */
  Nodes nodesFor(List<Point> outline, double tolerance, String field);

  /** The complex conjugates of the currents J at one frequency, with a row for each snapshot. */
  Rows conjugates(int frequency);
}
