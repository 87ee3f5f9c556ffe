package capa.scene;

/** A Cartesian axis; z is the apertures' normal. */
public enum Axis {
  X,
  Y,
  Z
}
