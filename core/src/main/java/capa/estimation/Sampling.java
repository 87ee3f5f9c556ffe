package capa.estimation;

import capa.current.Excitation;
import capa.imaging.Channels;
import capa.imaging.Samples;
import capa.matrix.Stacks;
import capa.model.ArrayGeometry;
import capa.quadrature.Nodes;
import capa.scene.Coherence;
import capa.scene.Point;
import java.util.List;
import java.util.stream.IntStream;

/** Turns a {@link Reception} into the plain {@link Samples} that imaging and envelopes work on. */
final class Sampling {
  private Sampling() {}

  /** The band counts as coherent only if no transmitter's current shapes it. */
  static Samples of(Likelihood model) {
    Reception reception = model.reception();
    return new Samples(
        channels(reception),
        reception.wavenumbers().stream().mapToDouble(Double::doubleValue).toArray(),
        model.parameters().coherence() == Coherence.FULL
            && model.excitation() instanceof Excitation.Emission,
        Stacks.of(reception.samples()));
  }

  static Channels channels(Reception reception) {
    ArrayGeometry paired = reception.paired();
    int count = reception.nodes().count();
    double[] weights = new double[count];
    reception
        .nodes()
        .copy(0, count, new double[count], new double[count], new double[count], weights);
    return new Channels(
        positions(reception.rx(), reception.nodes()),
        paired == null ? List.of() : positions(paired, paired.elements()),
        weights);
  }

  private static List<Point> positions(ArrayGeometry antenna, Nodes nodes) {
    return IntStream.range(0, nodes.count())
        .mapToObj(node -> antenna.aperture().pose().toScene(nodes.position(node)))
        .toList();
  }
}
