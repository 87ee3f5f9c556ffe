package capa.scene;

/** A Cartesian axis. */
public enum Axis {
  X,
  Y,
  Z
}
