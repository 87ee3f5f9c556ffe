package capa.estimation.detect;

import capa.scene.Covariance;
import capa.scene.Point;
import org.jspecify.annotations.Nullable;

/** Where a target is looked for. */
public interface SearchRegion {
  boolean contains(Point point);

  /** Whether an estimate must stay inside it. Otherwise it is only preferred. */
  boolean confines();

  /** The nearest place at which an estimate may be. */
  Point confined(Point point);

  /** Where the target is most expected; absent if the region has no bounds. */
  @Nullable Point middle();

  /** The velocity that is expected. Of the Doppler aliases, the nearest to it is preferred. */
  Point velocity();

  /** The highest radial speed that a target may have, if the user has set one. */
  @Nullable Double maxSpeed();

  /** Whether the target of an estimate may well lie beyond the region. */
  boolean isOnEdge(Point point, Covariance covariance);
}
