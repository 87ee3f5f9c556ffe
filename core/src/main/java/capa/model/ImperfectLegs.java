package capa.model;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.scene.Complex;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Both legs of some targets' echoes through imperfect elements. Each target gives eight
 * <em>terms</em> at each node: its receive steering vector a; the echo a h and its three
 * derivatives on the way back, (∂a) h; and its three derivatives on the way out, a (∂h).
 */
final class ImperfectLegs {
  static final int TERMS = 8;

  /** The index of the echo among the terms. */
  static final int ECHO = 1;

  /** The index of the first derivative on the way out. */
  static final int OUTWARD = 5;

  final ImperfectArray rx;

  /** Present if each sample comes from one transmitting antenna. */
  final @Nullable ImperfectArray antennas;

  /** Present if each sample comes from known currents on the whole transmitter. */
  final @Nullable ImperfectField field;

  private final SignalModel model;
  private final List<Scatterer> targets;

  ImperfectLegs(SignalModel model, Hardware hardware, List<Scatterer> targets, boolean withErrors) {
    this.model = model;
    this.targets = targets;
    Channels channels = model.data().channels();
    rx = new ImperfectArray(model.rx(), channels.nodes(), channels.tx() != null, hardware.rx());
    ArrayGeometry tx = model.tx();
    field =
        model.excitation() instanceof Transmission currents && !currents.isOrthogonal()
            ? new ImperfectField(model, currents, hardware.tx(), targets, withErrors)
            : null;
    ArrayGeometry sending =
        tx == null || channels.tx() != null || model.hasCurrents()
            ? tx
            : ArrayGeometry.at(List.of(tx.centre()), tx.wavelength());
    antennas =
        sending == null || field != null
            ? null
            : new ImperfectArray(sending, sending.elements(), channels.tx() != null, hardware.tx());
  }

  int sendingNode(int row, int node) {
    return model.data().channels().tx() != null
        ? node
        : model.hasCurrents() ? row / model.data().times().pulseCount() : 0;
  }

  double time(int frequency, int row) {
    SampleTimes times = model.data().times();
    return times.pulses()[row % times.pulseCount()]
        + times.offset(frequency, row / times.pulseCount());
  }

  /** How much later than that some nodes are measured; empty if the channels do not take turns. */
  double[] later(int[] nodes) {
    double[] channels = model.data().times().channels();
    return channels.length == 0
        ? channels
        : Arrays.stream(nodes).mapToDouble(node -> channels[node]).toArray();
  }

  /** The phase of a target's delay and of its carrier offset. */
  Complex phase(int frequency, int row, int target) {
    Scatterer one = targets.get(target);
    return Complex.polar(
        1,
        -model.parameters().wavenumberOffsets().get(frequency) * one.delay()
            - model.data().wavenumbers().get(frequency)
                * one.carrierOffset()
                * time(frequency, row));
  }

  /** What reaches a target and its three derivatives, in one column or in one for each node. */
  private ComplexMatrix sent(int frequency, int row, int target, int[] nodes, double[] later) {
    ComplexMatrix sent = new ComplexMatrix(Frame.ROWS, 1);
    sent.re()[0] = 1;
    if (field != null) {
      sent = field.at(frequency, row, target);
    } else if (antennas != null) {
      sent =
          antennas.rows(
              Arrays.stream(nodes)
                  .limit(model.data().channels().tx() == null ? 1 : nodes.length)
                  .map(node -> sendingNode(row, node))
                  .toArray(),
              targets.get(target),
              time(frequency, row),
              later,
              model.data().wavenumbers().get(frequency));
    }
    Excitation excitation = model.excitation();
    return scaled(
        sent,
        phase(frequency, row, target)
            .times(excitation == null || field != null ? 1 : excitation.amplitude()));
  }

  /** The terms of a separable echo, as combinations of the receive steering vector's four rows. */
  ComplexMatrix coefficients(int frequency, int row, int target) {
    return terms(
        ComplexMatrix.identity(Frame.ROWS),
        sent(frequency, row, target, new int[1], new double[0]));
  }

  private static ComplexMatrix terms(ComplexMatrix received, ComplexMatrix sent) {
    ComplexMatrix terms = new ComplexMatrix(TERMS, received.columns());
    for (int i = 0; i < received.columns(); i++) {
      int column = Math.min(i, sent.columns() - 1);
      Complex a = received.get(0, i);
      terms.set(0, i, a);
      for (int own = 0; own < Frame.ROWS; own++) {
        terms.set(ECHO + own, i, received.get(own, i).times(sent.get(0, column)));
      }
      for (int own = 1; own < Frame.ROWS; own++) {
        terms.set(OUTWARD + own - 1, i, a.times(sent.get(own, column)));
      }
    }
    return terms;
  }

  ComplexMatrix terms(int frequency, int row, int target, int[] nodes) {
    double wavenumber = model.data().wavenumbers().get(frequency);
    double[] later = later(nodes);
    ComplexMatrix terms =
        terms(
            rx.rows(nodes, targets.get(target), time(frequency, row), later, wavenumber),
            sent(frequency, row, target, nodes, later));
    double[] weights = model.data().weightsOf(frequency, row);
    double drift = -wavenumber * targets.get(target).carrierOffset();
    for (int i = 0; (weights.length > 0 || drift * later.length != 0) && i < nodes.length; i++) {
      Complex factor =
          Complex.polar(
              weights.length > 0 ? weights[nodes[i]] : 1, later.length > 0 ? drift * later[i] : 0);
      for (int term = 0; term < TERMS; term++) {
        terms.set(term, i, terms.get(term, i).times(factor));
      }
    }
    return terms;
  }

  static ComplexMatrix scaled(ComplexMatrix matrix, Complex factor) {
    ComplexMatrix product = new ComplexMatrix(matrix.rows(), matrix.columns());
    for (int i = 0; i < product.re().length; i++) {
      product.set(0, i, matrix.get(0, i).times(factor));
    }
    return product;
  }
}
