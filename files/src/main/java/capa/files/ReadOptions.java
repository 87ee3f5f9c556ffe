package capa.files;

import capa.scenario.GridSize;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user states about a file where its data cannot show it.
 *
 * @param variable the array to read, or two real ones with a comma between them
 * @param grid the cells, if the samples are a flat list
 * @param axes the names of the stored axes, slowest first; empty to tell them from their lengths
 * @param phase absent if the user did not state it
 */
public record ReadOptions(
    @Nullable String variable,
    @Nullable GridSize grid,
    List<String> axes,
    @Nullable PhaseConvention phase) {

  public static final ReadOptions NONE = new ReadOptions(null, null, List.of(), null);

  public ReadOptions {
    axes = List.copyOf(axes);
  }

  List<EchoAxis> order() {
    List<EchoAxis> order = axes.stream().map(EchoAxis::of).toList();
    if (order.stream().distinct().count() < order.size()) {
      throw FileErrors.of("wrong-shape", "--axes names an axis twice");
    }
    return order;
  }

  /** The axes that are left once I and Q have become complex numbers. */
  List<EchoAxis> complexOrder() {
    return order().stream().filter(axis -> axis != EchoAxis.IQ).toList();
  }
}
