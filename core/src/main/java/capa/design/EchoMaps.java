package capa.design;

import capa.bound.EchoGram;
import capa.bound.TransmitGram;
import capa.matrix.BilinearMap;

/**
 * The steps from a current's coordinates to the echo's Gram matrix, and the steps of the gradient
 * back, as bilinear maps. They do what {@link TransmitGram} and {@link EchoGram} do, for a batch of
 * frequencies and instants at once.
 *
 * <p>The receive Gram matrix G is packed as its upper triangle. The other Hermitian matrices are
 * stored whole, but only their blocks on and above the diagonal are used.
 */
final class EchoMaps {
  /** From what each coordinate delivers and the coordinates, to the illumination h. */
  final BilinearMap illuminate;

  /**
   * From the instants' weights and h, to a copy y of h for each target, with the weights of that
   * target's pairs. Without a timing h stands for every copy.
   */
  final BilinearMap weigh;

  /** From h and y, to the transmit Gram matrix K. */
  final BilinearMap transmitGram;

  /** From G and K, to the echo's Gram matrix M. */
  final BilinearMap echoGram;

  /** From G and the gradient with respect to M, to the gradient Γ with respect to K. */
  final BilinearMap gramGradient;

  /** From Γ and y, to the gradient with respect to h. */
  final BilinearMap illuminationGradient;

  /** From what each coordinate delivers and that gradient, to the coordinates' gradient. */
  final BilinearMap coordinateGradient;

  final int size;
  private final int stride;
  private final int targets;
  private final int rank;
  private final int snapshots;
  private final int slots;
  private final int copies;

  EchoMaps(WhitenedProblem problem, int snapshots) {
    this.snapshots = snapshots;
    stride = problem.parameters().rows();
    targets = problem.targetCount();
    size = stride * targets;
    rank = problem.rank();
    slots = problem.slots();
    copies = problem.parameters().hasVelocity() ? targets : 1;
    illuminate = new BilinearMap(snapshots * size, this::illuminate);
    weigh = new BilinearMap(copies * snapshots * size, this::weigh);
    transmitGram = new BilinearMap(size * size, this::transmitGram);
    echoGram = new BilinearMap(size * size, this::echoGram);
    gramGradient = new BilinearMap(size * size, this::gramGradient);
    illuminationGradient = new BilinearMap(snapshots * size, this::illuminationGradient);
    coordinateGradient = new BilinearMap(snapshots * rank, this::coordinateGradient);
  }

  /** Where the entry (a, b), with a ≤ b, lies in a packed upper triangle. */
  static int packed(int a, int b, int size) {
    return a * size - a * (a + 1) / 2 + b;
  }

  private void illuminate(int entry, BilinearMap map) {
    for (int c = 0; c < rank; c++) {
      map.add(c * size + entry % size, false, entry / size * rank + c);
    }
  }

  private void weigh(int entry, BilinearMap map) {
    int slot = entry / size % snapshots % slots;
    int target = entry / size / snapshots;
    map.add(
        (slot * targets + target) * targets + entry % size / stride,
        false,
        entry % (snapshots * size));
  }

  /** Where the copy for the target of row a begins in y. */
  private int copy(int a) {
    return a / stride % copies * snapshots * size;
  }

  private void transmitGram(int entry, BilinearMap map) {
    int a = entry / size;
    int b = entry % size;
    int copy = copy(a);
    for (int l = 0; a / stride <= b / stride && l < snapshots; l++) {
      map.add(l * size + a, true, copy + l * size + b);
    }
  }

  /** By the product rule, each of the two derivatives falls on the receiver or on h. */
  private void echoGram(int entry, BilinearMap map) {
    int a = entry / size;
    int b = entry % size;
    int derivativeA = a % stride;
    int derivativeB = b % stride;
    for (int i = 0; a <= b && i <= derivativeA; i += Math.max(1, derivativeA)) {
      for (int j = 0; j <= derivativeB; j += Math.max(1, derivativeB)) {
        addReceived(a - i, b - j, (a - derivativeA + i) * size + b - derivativeB + j, map);
      }
    }
  }

  /**
   * A target's illumination multiplies each of its receive rows, while a derivative of the
   * illumination multiplies only the receive steering vector.
   */
  private void gramGradient(int entry, BilinearMap map) {
    int i = entry / size;
    int j = entry % size;
    int derivativeI = i % stride;
    int derivativeJ = j % stride;
    for (int a = i; i <= j && a < i + (derivativeI == 0 ? stride : 1); a++) {
      for (int b = j; b < j + (derivativeJ == 0 ? stride : 1); b++) {
        addReceived(a - derivativeI, b - derivativeJ, a * size + b, map);
      }
    }
  }

  private void addReceived(int a, int b, int right, BilinearMap map) {
    map.add(packed(Math.min(a, b), Math.max(a, b), size), a > b, right);
  }

  private void illuminationGradient(int entry, BilinearMap map) {
    int a = entry % size;
    int first = copy(a) + entry - a;
    for (int b = 0; b < size; b++) {
      map.add(Math.min(a, b) * size + Math.max(a, b), a > b, first + b);
    }
  }

  private void coordinateGradient(int entry, BilinearMap map) {
    for (int a = 0; a < size; a++) {
      map.add(entry % rank * size + a, true, entry / rank * size + a);
    }
  }
}
