package capa.scene;

/** A Cartesian axis. */
public enum Axis {
  X,
  Y,
  Z;

  /** The unit vector along this axis. */
  public Point unit() {
    return new Point(0, 0, 0).with(this, 1);
  }
}
