package capa.model;

import static capa.model.ImperfectLegs.ECHO;
import static capa.model.ImperfectLegs.OUTWARD;
import static capa.model.ImperfectLegs.TERMS;
import static capa.model.ImperfectLegs.scaled;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The echo of point targets through imperfect elements, with its derivatives in the targets'
 * unknowns and in the errors. It is a plain model, for any arrays, band and motion. Each is a
 * linear combination of the terms of {@link ImperfectLegs}.
 */
public final class ImperfectEchoes {
  private final SignalModel model;
  private final Hardware hardware;
  private final List<Scatterer> targets;
  private final ComplexMatrix gains;
  private final ImperfectLegs legs;
  private final List<EchoDerivatives> derivatives;

  /**
   * The model at some targets.
   *
   * @param gains a row for each of a target's {@link SignalModel#gainCount gains}, and a column for
   *     each target
   * @param withErrors whether the derivatives in the transmitter's errors are wanted
   */
  public ImperfectEchoes(
      SignalModel model,
      Hardware hardware,
      List<Scatterer> targets,
      ComplexMatrix gains,
      boolean withErrors) {
    this.model = model;
    this.hardware = hardware;
    this.targets = targets;
    this.gains = gains;
    legs = new ImperfectLegs(model, hardware, targets, withErrors);
    derivatives =
        targets.stream()
            .map(
                target ->
                    new EchoDerivatives(
                        model.parameters(), model.rx(), model.tx(), target.position()))
            .toList();
  }

  public SignalModel model() {
    return model;
  }

  public Hardware hardware() {
    return hardware;
  }

  public List<Scatterer> targets() {
    return targets;
  }

  public ComplexMatrix gains() {
    return gains;
  }

  /** For each node of the receiver, its element. */
  public int[] receivingElements() {
    return legs.rx.elementOf();
  }

  /** The antenna that sends a sample, or −1 if the whole transmitter does or none. */
  public int sendingElement(int row, int node) {
    return legs.antennas == null ? -1 : legs.antennas.elementOf()[legs.sendingNode(row, node)];
  }

  /**
   * The combinations of a whole transmitter's errors that reach the targets; empty if single
   * antennas send.
   */
  public List<double[]> modes() {
    return legs.field == null ? List.of() : legs.field.modes();
  }

  /** Which of a target's gains a row of the samples has. */
  public int gainIndex(int frequency, int row) {
    int group = model.parameters().isCoherent() ? 0 : frequency;
    return model.excitation() == null
        ? group * model.data().snapshots() + row / model.data().times().pulseCount()
        : group;
  }

  /**
   * The gains after the targets have moved. The derivatives hold the echo at the arrays' centres
   * still, so the gains make up for the move.
   */
  public ComplexMatrix gainsAt(List<Scatterer> moved, ComplexMatrix unmoved) {
    ComplexMatrix result = new ComplexMatrix(unmoved.rows(), unmoved.columns());
    Parameters parameters = model.parameters();
    for (int n = 0; n < moved.size(); n++) {
      PropagationPath path = new PropagationPath(model, targets.get(n).position());
      for (int row = 0; row < result.rows(); row++) {
        int frequency = row * parameters.groups() / result.rows();
        double wavenumber =
            model.data().wavenumbers().get(frequency)
                - (parameters.isCoherent() ? parameters.wavenumberOffsets().get(frequency) : 0);
        result.set(
            row,
            n,
            unmoved.get(row, n).times(path.gainFactor(moved.get(n).position(), wavenumber)));
      }
    }
    return result;
  }

  /** The noiseless echo on all of the model's axes. */
  public Measurements echo() {
    int[] nodes = IntStream.range(0, legs.rx.elementOf().length).toArray();
    Measurements data = model.data();
    return data.with(
        data.map(
            data.frequencyCount(),
            f ->
                Stacks.of(
                    IntStream.range(0, data.samples().get(f).rows())
                        .mapToObj(
                            row -> {
                              ComplexMatrix sum = new ComplexMatrix(1, nodes.length);
                              for (int n = 0; n < targets.size(); n++) {
                                sum.add(
                                    gain(f, row, n)
                                        .times(
                                            legs.terms(f, row, n, nodes)
                                                .block(ECHO, 1, 0, nodes.length)));
                              }
                              return sum;
                            })
                        .toList())));
  }

  private ComplexMatrix gain(int frequency, int row, int target) {
    return gains.block(gainIndex(frequency, row), 1, target, 1);
  }

  /**
   * One row of the samples at some nodes, which are the columns of the result. Its rows are the
   * echo; each target's derivatives in its {@link Parameters}; each target's echo at unit gain; the
   * derivatives in the receiving element's errors; and those in the sending element's errors, or in
   * the {@link #modes}.
   */
  public ComplexMatrix at(int frequency, int row, int[] nodes) {
    ComplexMatrix terms = perTarget(n -> legs.terms(frequency, row, n, nodes));
    return withRatesTimed(
        weights(frequency, row).times(terms), time(frequency, row), legs.later(nodes));
  }

  /**
   * Whether all nodes of a row are measured together and lit alike. {@link #at} is then the product
   * of {@link #coefficients} and {@link #steering}.
   */
  public boolean isSeparable() {
    Measurements data = model.data();
    return data.channels().tx() == null
        && data.times().channels().length == 0
        && data.weights().isEmpty();
  }

  public double time(int frequency, int row) {
    return legs.time(frequency, row);
  }

  /** Each target's receive steering vector and its three derivatives, at some nodes. */
  public ComplexMatrix steering(int frequency, int row, int[] nodes) {
    return legs.rx.rows(
        nodes, targets, time(frequency, row), model.data().wavenumbers().get(frequency));
  }

  /** The Gram matrix of those over all nodes. */
  public ComplexMatrix steeringGram(int frequency, int row) {
    return legs.rx.gram(targets, time(frequency, row), model.data().wavenumbers().get(frequency));
  }

  /** See {@link #isSeparable}. */
  public ComplexMatrix coefficients(int frequency, int row) {
    List<ComplexMatrix> terms =
        IntStream.range(0, targets.size())
            .mapToObj(n -> legs.coefficients(frequency, row, n))
            .toList();
    return withRatesTimed(
        weights(frequency, row).timesBlocks(terms), time(frequency, row), new double[0]);
  }

  private ComplexMatrix perTarget(IntFunction<ComplexMatrix> rows) {
    return Stacks.of(IntStream.range(0, targets.size()).mapToObj(rows).toList());
  }

  /** The rows of {@link #at} as combinations of the terms. */
  private ComplexMatrix weights(int frequency, int row) {
    ImperfectField field = legs.field;
    int each = model.parameters().derivatives();
    int firstError = 1 + targets.size() * (each + 1);
    int firstSending = firstError + hardware.rx().kinds().length;
    ComplexMatrix weights =
        new ComplexMatrix(
            firstSending + (field == null ? hardware.tx().kinds().length : field.modes().size()),
            TERMS * targets.size());
    double wavenumber = model.data().wavenumbers().get(frequency);
    for (int n = 0; n < targets.size(); n++) {
      Point position = targets.get(n).position();
      Complex gain = gain(frequency, row, n).get(0, 0);
      ArrayGeometry tx = legs.antennas == null ? model.tx() : legs.antennas.array();
      Frame received = model.rx().frame(position);
      ComplexMatrix own = scaled(derivatives.get(n).at(frequency, wavenumber).transpose(), gain);
      own = own.block(1, each, 0, Frame.ROWS);
      weights.set(0, TERMS * n + ECHO, gain);
      weights.setBlock(1 + n * each, TERMS * n + ECHO, own);
      weights.set(1 + targets.size() * each + n, TERMS * n + ECHO, new Complex(1, 0));
      weights.setBlock(
          firstError,
          TERMS * n + ECHO,
          scaled(hardware.rx().derivatives(received, wavenumber), gain));
      if (tx != null) {
        weights.setBlock(
            1 + n * each,
            TERMS * n + OUTWARD,
            own.times(tx.frame(position).rotationTo(received)).block(0, each, 1, 3));
      }
      if (field != null) {
        weights.setBlock(
            firstSending,
            TERMS * n,
            scaled(field.change(frequency, row, n), gain.times(legs.phase(frequency, row, n))));
      } else if (tx != null) {
        ComplexMatrix errors =
            scaled(hardware.tx().derivatives(tx.frame(position), wavenumber), gain);
        weights.setBlock(firstSending, TERMS * n + ECHO, errors.block(0, errors.rows(), 0, 1));
        weights.setBlock(firstSending, TERMS * n + OUTWARD, errors.block(0, errors.rows(), 1, 3));
      }
    }
    return weights;
  }

  /** Multiplies the derivatives in the rates by the time of each node. */
  private ComplexMatrix withRatesTimed(ComplexMatrix values, double time, double[] later) {
    int each = model.parameters().derivatives();
    for (int row = 1; row <= targets.size() * each; row++) {
      for (int i = 0;
          (row - 1) % each >= model.parameters().firstRate() && i < values.columns();
          i++) {
        values.set(row, i, values.get(row, i).times(later.length == 0 ? time : time + later[i]));
      }
    }
    return values;
  }
}
