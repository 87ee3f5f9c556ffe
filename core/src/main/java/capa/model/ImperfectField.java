package capa.model;

import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import capa.parallel.Work;
import capa.quadrature.Nodes;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The field that known currents make at each target through imperfect elements, at each frequency,
 * snapshot and pulse.
 *
 * <p>However many errors the transmitter has, they change the echo only through these few values.
 * So only the combinations of errors that reach a target matter. They are found by Gram-Schmidt
 * orthogonalisation, and called the <em>modes</em>.
 */
final class ImperfectField {
  /**
   * A change of the field is in the span of the earlier modes if under this share of it is left. A
   * target's gain can absorb all but a little of the change, so even a small remainder matters.
   */
  private static final double INDEPENDENT = 1e-10;

  /** The modes take at most 256 MB. */
  private static final long MAX_ENTRIES = 32_000_000;

  private final SignalModel model;
  private final ImperfectArray tx;
  private final int targets;
  private final List<double[]> modes = new ArrayList<>();

  /**
   * For each frequency, row and target, the field and its three derivatives along the transmit
   * frame, and its change with each mode so far.
   */
  private final ComplexMatrix[] fields;

  private final ComplexMatrix[] changes;

  ImperfectField(
      SignalModel model,
      Transmission currents,
      ArrayErrors errors,
      List<Scatterer> scatterers,
      boolean withModes) {
    this.model = model;
    targets = scatterers.size();
    ArrayGeometry array = Objects.requireNonNull(currents.transmitter());
    Measurements data = model.data();
    double reach = data.times().reach();
    Nodes nodes =
        errors.sizes().isNone()
            ? currents.nodesFor(
                scatterers.stream()
                    .flatMap(one -> Stream.of(one.positionAt(-reach), one.positionAt(reach)))
                    .toList(),
                TargetIllumination.TOLERANCE,
                "targets")
            : ImperfectArray.nodesOf(array);
    tx = new ImperfectArray(array, nodes, false, errors);
    fields = new ComplexMatrix[data.frequencyCount() * data.samples().get(0).rows() * targets];
    changes = new ComplexMatrix[fields.length];
    for (int f : scattered(data.frequencyCount())) {
      ComplexMatrix sent = currents.conjugates(f).sample(nodes).conjugate();
      for (int n = 0; n < targets; n++) {
        integrate(f, sent, n, scatterers.get(n), withModes && !errors.sizes().isNone());
      }
    }
  }

  /**
   * Indices in bit-reversed order. Neighbours are nearly alike, and would give more modes than are
   * needed if they came in turn.
   */
  private static List<Integer> scattered(int count) {
    return IntStream.range(0, count)
        .boxed()
        .sorted(Comparator.comparingLong(i -> Integer.toUnsignedLong(Integer.reverse(i))))
        .toList();
  }

  private void integrate(
      int frequency, ComplexMatrix sent, int n, Scatterer target, boolean withModes) {
    SampleTimes times = model.data().times();
    double wavenumber = model.data().wavenumbers().get(frequency);
    int[] nodes = IntStream.range(0, sent.columns()).toArray();
    ComplexMatrix derivatives =
        tx.errors().derivatives(tx.array().frame(target.position()), wavenumber);
    for (int pulse : scattered(times.pulseCount())) {
      Work.checkCancelled();
      ComplexMatrix rows = null;
      for (int l = 0; l < sent.rows(); l++) {
        if (rows == null || times.snapshots().length > 0) {
          rows =
              tx.rows(
                  nodes,
                  List.of(target),
                  times.pulses()[pulse] + times.offset(frequency, l),
                  wavenumber);
        }
        ComplexMatrix current = sent.block(l, 1, 0, nodes.length);
        int index = index(frequency, l * times.pulseCount() + pulse, n);
        fields[index] = rows.times(current.transpose());
        changes[index] =
            withModes ? inModes(derivatives.times(rows), current) : new ComplexMatrix(0, 1);
      }
    }
  }

  /**
   * Sums the field's change with each error over each element's nodes, and gives it in terms of the
   * modes.
   */
  private ComplexMatrix inModes(ComplexMatrix byNode, ComplexMatrix current) {
    int kinds = byNode.rows();
    ComplexMatrix byError = new ComplexMatrix(1, tx.errors().values().length);
    for (int kind = 0; kind < kinds; kind++) {
      for (int node = 0; node < byNode.columns(); node++) {
        int error = tx.elementOf()[node] * kinds + kind;
        byError.set(
            0,
            error,
            byError.get(0, error).plus(byNode.get(kind, node).times(current.get(0, node))));
      }
    }
    double least = INDEPENDENT * Math.sqrt(byError.normSquared());
    double[] re = expand(byError.re(), least);
    double[] im = expand(byError.im(), least);
    return new ComplexMatrix(im.length, 1, Arrays.copyOf(re, im.length), im);
  }

  private double[] expand(double[] change, double least) {
    double[] parts = new double[modes.size() + 1];
    // One pass would leave a small remainder far from orthogonal to the modes.
    for (int pass = 0; pass == 0 || (pass == 1 && parts[modes.size()] > least); pass++) {
      for (int i = 0; i < modes.size(); i++) {
        double part = RealVectors.dot(modes.get(i), change);
        RealVectors.addScaled(change, -part, modes.get(i));
        parts[i] += part;
      }
      parts[modes.size()] = Math.sqrt(RealVectors.dot(change, change));
    }
    if (parts[modes.size()] > least) {
      if ((modes.size() + 1L) * change.length > MAX_ENTRIES) {
        throw new RejectedException(
            Notice.of(
                "too-large",
                "tx.errors",
                "has %d errors that reach the targets in over %d independent ways, but the limit on that product is %d; use fewer targets, snapshots or frequencies",
                change.length,
                modes.size(),
                MAX_ENTRIES));
      }
      RealVectors.scale(change, 1 / parts[modes.size()]);
      modes.add(change);
    }
    return Arrays.copyOf(parts, modes.size());
  }

  private int index(int frequency, int row, int target) {
    return (frequency * model.data().samples().get(0).rows() + row) * targets + target;
  }

  /** Orthonormal combinations of the transmitter's errors. */
  List<double[]> modes() {
    return modes;
  }

  /** The field at a target and its three derivatives, as a column. */
  ComplexMatrix at(int frequency, int row, int target) {
    return fields[index(frequency, row, target)];
  }

  /**
   * The field's change with each of the first modes, as a column. It does not change with the
   * others.
   */
  ComplexMatrix change(int frequency, int row, int target) {
    return changes[index(frequency, row, target)];
  }
}
