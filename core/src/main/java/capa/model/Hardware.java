package capa.model;

import capa.matrix.RealVectors;
import capa.quadrature.Nodes;
import capa.random.Draws;
import capa.scene.ElementErrors;
import capa.scene.Point;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The errors of the elements at both ends: as built, or as estimated.
 *
 * @param sharesPositions whether the same elements send and receive, so that each has one error of
 *     position. The two ends then hold the same values for it
 */
public record Hardware(ArrayErrors tx, ArrayErrors rx, boolean sharesPositions) {
  /** Elements closer than this many metres are the same. */
  private static final double SAME = 1e-9;

  /**
   * The elements of a model, with errors of these sizes that happen to be 0. Unknown currents
   * absorb the errors of their transmitter.
   */
  public static Hardware nominal(SignalModel model, ElementErrors txSizes, ElementErrors rxSizes) {
    boolean paired = model.data().channels().tx() != null;
    ArrayGeometry tx = paired || model.hasCurrents() ? model.tx() : null;
    List<Point> sending =
        tx == null || txSizes.isNone() ? List.of() : ImperfectArray.elements(tx, paired);
    List<Point> receiving =
        rxSizes.isNone() ? List.of() : ImperfectArray.elements(model.rx(), paired);
    boolean same =
        txSizes.position() > 0
            && rxSizes.position() > 0
            && sending.size() == receiving.size()
            && IntStream.range(0, sending.size())
                .allMatch(e -> sending.get(e).distanceTo(receiving.get(e)) < SAME);
    return new Hardware(
        ArrayErrors.zero(tx == null ? ElementErrors.NONE : txSizes, sending.size()),
        ArrayErrors.zero(rxSizes, receiving.size()),
        same);
  }

  /** The nodes on which an imperfect array is integrated. */
  public static Nodes nodesOf(ArrayGeometry array) {
    return ImperfectArray.nodesOf(array);
  }

  /** The number of those nodes. */
  public static double nodeCount(ArrayGeometry array) {
    return array.halfWavelengthGrid().count()
        * (array.isDiscrete() ? 1 : Math.pow(ImperfectArray.CELL_ORDER, 2));
  }

  public boolean isPerfect() {
    return tx.values().length + rx.values().length == 0;
  }

  /**
   * One draw of the errors. Each end has its own stream, so that it does not change with the
   * other's size.
   */
  public Hardware drawn(long seed) {
    return with(
        draw(tx, new Draws(~seed, Draws.Purpose.ELEMENT_ERRORS)),
        draw(rx, new Draws(seed, Draws.Purpose.ELEMENT_ERRORS)));
  }

  private static double[] draw(ArrayErrors errors, Draws draws) {
    return IntStream.range(0, errors.values().length)
        .mapToDouble(i -> Math.sqrt(2) * draws.gaussian().re())
        .toArray();
  }

  /**
   * The same elements with other values. Shared errors of position are taken from the receiver's.
   */
  public Hardware with(double[] txValues, double[] rxValues) {
    double[] sending = txValues.clone();
    Arrays.setAll(sending, i -> receiverIndex(i) < 0 ? txValues[i] : rxValues[receiverIndex(i)]);
    return new Hardware(tx.with(sending), rx.with(rxValues), sharesPositions);
  }

  /**
   * The index among the receiver's values of one of the transmitter's, or −1 if it is not shared.
   */
  public int receiverIndex(int txIndex) {
    int kind = tx.kinds()[txIndex % tx.kinds().length];
    return sharesPositions && kind >= ArrayErrors.POSITION
        ? rx.indexOf(txIndex / tx.kinds().length, kind)
        : -1;
  }

  /** The negative logarithm of the errors' prior density, up to a constant. */
  public double priorCost() {
    return (RealVectors.dot(rx.values(), rx.values())
            + IntStream.range(0, tx.values().length)
                .filter(i -> receiverIndex(i) < 0)
                .mapToDouble(i -> tx.values()[i] * tx.values()[i])
                .sum())
        / 2;
  }
}
