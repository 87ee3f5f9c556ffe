package capa.model;

import capa.matrix.ComplexMatrix;
import capa.scenario.BasisKind;
import capa.scene.Point;
import java.util.List;

/**
 * The field that the excitation makes at points of the scene. For a current J and a transmit
 * steering vector a, it is h = ∫ a J.
 */
@FunctionalInterface
public interface Illumination {

  /**
   * The illumination h at one frequency, with a row for each snapshot.
   *
   * @param kind gives each point's columns: h without the path loss, h, or h and its centred
   *     derivatives along the point's receive frame
   */
  ComplexMatrix at(int frequency, List<Point> points, BasisKind kind);
}
