package capa.scene;

/** How the snapshots of one pulse are sent. */
public enum SnapshotOrder {
  /** One after another, evenly spread over the interval. */
  IN_TURN,
  /** All at the same time. */
  AT_ONCE
}
