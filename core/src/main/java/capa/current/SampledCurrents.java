package capa.current;

import capa.kernel.Rows;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Nodes;
import capa.scenario.GridSize;
import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the values of currents on the grids that are asked for more than once. A fit integrates the
 * same currents in each of its steps, and their values can cost more than the rest of the integral.
 */
final class SampledCurrents {
  /** The values take at most 32 MB. They are given up if the heap runs short. */
  private static final long MAX_VALUES = 2_000_000;

  /** The keys are lists, since a record's first hash would slow a short command. */
  private final Map<List<Integer>, SoftReference<@Nullable ComplexMatrix>> values = new HashMap<>();

  private long asked;

  /** The same functions as {@code currents}, on the nodes of a grid. */
  Rows of(Rows currents, GridSize grid, Nodes nodes, int frequency) {
    List<Integer> key = List.of(grid.nx(), grid.ny(), frequency);
    SoftReference<@Nullable ComplexMatrix> held = held(key, grid.count() * currents.count());
    if (held == null) {
      return currents;
    }
    ComplexMatrix sampled = held.get();
    if (sampled == null) {
      sampled = currents.sample(nodes);
      synchronized (this) {
        values.replace(key, new SoftReference<>(sampled));
      }
    }
    return Rows.of(sampled);
  }

  /** Null the first time that a key is met. All keys are forgotten once there are too many. */
  private synchronized @Nullable SoftReference<@Nullable ComplexMatrix> held(
      List<Integer> key, long size) {
    if (size > MAX_VALUES || values.containsKey(key)) {
      return values.get(key);
    }
    asked += size;
    if (asked > MAX_VALUES) {
      values.clear();
      asked = size;
    }
    return values.put(key, new SoftReference<>(null));
  }
}
