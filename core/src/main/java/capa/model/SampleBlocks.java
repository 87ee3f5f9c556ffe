package capa.model;

import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.quadrature.Nodes;
import capa.quadrature.RepeatedNodes;
import capa.quadrature.WeightedNodes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Cuts {@link Measurements} into the blocks that the kernels take, and joins such blocks again. */
final class SampleBlocks {
  private SampleBlocks() {}

  static List<Measurements.Block> of(Measurements data) {
    List<Measurements.Block> blocks = new ArrayList<>();
    int rows = data.samples().get(0).rows();
    for (int f = 0; f < data.frequencyCount(); f++) {
      List<double[]> weights =
          data.weights().isEmpty() ? List.of() : data.weights().subList(f * rows, (f + 1) * rows);
      if (data.times().isInstant()) {
        addStill(data, f, weights, blocks);
      } else {
        addTimed(data, f, weights, blocks);
      }
    }
    return blocks;
  }

  private static void addStill(
      Measurements data, int frequency, List<double[]> weights, List<Measurements.Block> blocks) {
    ComplexMatrix samples = data.samples().get(frequency);
    Nodes nodes = data.channels().nodes();
    if (weights.isEmpty()) {
      blocks.add(new Measurements.Block(frequency, 0, samples, nodes));
      return;
    }
    int height =
        weights.stream().allMatch(row -> Arrays.equals(row, weights.get(0))) ? weights.size() : 1;
    for (int l = 0; l < weights.size(); l += height) {
      blocks.add(
          new Measurements.Block(
              frequency,
              l,
              samples.block(l, height, 0, nodes.count()),
              new WeightedNodes(nodes, weights.get(l))));
    }
  }

  private static void addTimed(
      Measurements data, int frequency, List<double[]> weights, List<Measurements.Block> blocks) {
    ComplexMatrix samples = data.samples().get(frequency);
    int pulses = data.times().pulseCount();
    Nodes nodes = new RepeatedNodes(data.channels().nodes(), pulses);
    for (int l = 0; l < data.snapshots(); l++) {
      ComplexMatrix part =
          data.snapshots() == 1 ? samples : samples.block(l * pulses, pulses, 0, samples.columns());
      blocks.add(
          new Measurements.Block(
              frequency,
              l,
              new ComplexMatrix(1, nodes.count(), part.re(), part.im()),
              weights.isEmpty()
                  ? nodes
                  : new WeightedNodes(
                      nodes,
                      weights.subList(l * pulses, (l + 1) * pulses).stream()
                          .flatMapToDouble(Arrays::stream)
                          .toArray())));
    }
  }

  /** Measurements on the same axes, from a matrix in place of each block's samples. */
  static Measurements joined(Measurements data, List<ComplexMatrix> parts) {
    int each = data.samples().get(0).re().length;
    int columns = data.channels().count();
    List<ComplexMatrix> samples = new ArrayList<>();
    for (int from = 0, to = 0, entries = 0; to < parts.size(); ) {
      entries += parts.get(to++).re().length;
      if (entries == each) {
        ComplexMatrix stack = to - from == 1 ? parts.get(from) : Stacks.of(parts.subList(from, to));
        samples.add(new ComplexMatrix(each / columns, columns, stack.re(), stack.im()));
        from = to;
        entries = 0;
      }
    }
    return data.with(samples);
  }
}
