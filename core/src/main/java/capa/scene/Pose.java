package capa.scene;

/**
 * Where an array stands in the scene, and how it is turned.
 *
 * @param origin of the array's own coordinates
 * @param facing its z axis, of any length
 * @param up its y axis, once made perpendicular to {@code facing}; x is up × facing
 */
public record Pose(Point origin, Point facing, Point up) {

  /** The array's own coordinates are the scene's. */
  public static final Pose DEFAULT =
      new Pose(new Point(0, 0, 0), new Point(0, 0, 1), new Point(0, 1, 0));

  /** The default orientation, at this origin. */
  public static Pose at(Point origin) {
    return new Pose(origin, DEFAULT.facing, DEFAULT.up);
  }

  /** Converts a point from the array's own coordinates into the scene's. */
  public Point toScene(Point own) {
    return origin.plus(turnToScene(own));
  }

  /** The inverse of {@link #toScene}. */
  public Point toOwn(Point point) {
    return turnToOwn(point.minus(origin));
  }

  /** Rotates a direction from the array's own coordinates into the scene's. */
  public Point turnToScene(Point own) {
    if (isUnturned()) {
      return own;
    }
    Point z = facing.unit();
    Point x = up.cross(z).unit();
    return x.times(own.x()).plus(z.cross(x).times(own.y())).plus(z.times(own.z()));
  }

  /** The inverse of {@link #turnToScene}. */
  public Point turnToOwn(Point direction) {
    if (isUnturned()) {
      return direction;
    }
    Point z = facing.unit();
    Point x = up.cross(z).unit();
    return new Point(direction.dot(x), direction.dot(z.cross(x)), direction.dot(z));
  }

  private boolean isUnturned() {
    return facing.x() == 0 && facing.y() == 0 && facing.z() > 0 && up.x() == 0 && up.y() > 0;
  }
}
