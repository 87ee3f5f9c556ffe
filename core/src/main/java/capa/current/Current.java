package capa.current;

import capa.kernel.InnerProducts;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.model.ArrayGeometry;
import capa.model.Illumination;
import capa.model.Physics;
import capa.model.Transmission;
import capa.quadrature.Nodes;
import capa.scenario.BasisKind;
import capa.scenario.GridSize;
import capa.scene.Point;
import java.util.List;
import java.util.function.BiFunction;

/** The transmit currents: one for each snapshot at each frequency. */
public interface Current extends Transmission {

  Physics physics();

  /** The fewest cells that show the currents without aliasing. */
  GridSize cellsNeeded();

  @Override
  default ArrayGeometry transmitter() {
    return physics().tx();
  }

  @Override
  default Illumination within(List<Point> outline, double tolerance, String field) {
    return on(nodesFor(outline, tolerance, field));
  }

  /** The illumination, integrated on these nodes. */
  default Illumination on(Nodes nodes) {
    return from((frequency, sources) -> innerProducts(nodes, frequency, sources));
  }

  /** The illumination from some way to compute {@link #innerProducts} at a frequency. */
  default Illumination from(BiFunction<Integer, List<Source>, ComplexMatrix> products) {
    return (frequency, points, kind) -> {
      List<Source> sources = physics().transmitSources(frequency, points, kind);
      ComplexMatrix illumination = products.apply(frequency, sources);
      return kind == BasisKind.DERIVATIVE
          ? physics().inReceiveFrames(illumination, points)
          : illumination;
    };
  }

  /** ∫ J times each of the sources' rows, with a row for each snapshot. */
  default ComplexMatrix innerProducts(Nodes nodes, int frequency, List<Source> sources) {
    return InnerProducts.cross(nodes, conjugates(frequency), sources);
  }
}
