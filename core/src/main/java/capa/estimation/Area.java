package capa.estimation;

import capa.scene.Point;
import org.jspecify.annotations.Nullable;

/** Where a target is expected. */
interface Area {

  boolean contains(Point point);

  /** Whether a search keeps inside it, and does not only prefer it. */
  boolean confines();

  /** Absent if the area has no bounds. */
  @Nullable Point middle();
}
