package capa.imaging;

import capa.scene.Point;
import java.util.List;

/** A run of points and their sums, small enough to stay in cache while every channel is added. */
final class Block {
  static final int CAPACITY = 512;

  /** The floats in the widest vector. */
  static final int LANES = 16;

  static final float[] ZEROS = new float[CAPACITY];

  final int padded;
  final float[] x;
  final float[] y;
  final float[] z;
  final float[] leg;
  final float[] path;
  final float[] stepRe;
  final float[] stepIm;
  final float[] sampleRe;
  final float[] sampleIm;
  final float[][] re;
  final float[][] im;

  Block(List<Point> points, Point origin, int sums) {
    // Some loops take two vectors at a time.
    padded = (points.size() + 2 * LANES - 1) / (2 * LANES) * (2 * LANES);
    x = new float[padded];
    y = new float[padded];
    z = new float[padded];
    leg = new float[padded];
    path = new float[padded];
    stepRe = new float[padded];
    stepIm = new float[padded];
    sampleRe = new float[padded];
    sampleIm = new float[padded];
    re = new float[sums][padded];
    im = new float[sums][padded];
    for (int i = 0; i < points.size(); i++) {
      Point point = points.get(i).minus(origin);
      x[i] = (float) point.x();
      y[i] = (float) point.y();
      z[i] = (float) point.z();
    }
  }

  /** Makes each path twice its first leg. */
  void goAndReturn() {
    for (int i = 0; i < padded; i++) {
      path[i] = 2 * leg[i];
    }
  }
}
