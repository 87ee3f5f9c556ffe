package capa.imaging;

import capa.scene.Point;
import java.util.List;

/** A run of points and their sums, small enough to stay in cache while every channel is added. */
final class Block {
  static final int CAPACITY = 512;

  /** The floats in the widest vector. */
  static final int LANES = 16;

  final int padded;
  final float[] x;
  final float[] y;
  final float[] z;
  final float[] path;
  final float[] sampleRe;
  final float[] sampleIm;
  final float[][] re;
  final float[][] im;

  Block(List<Point> points, Point origin, int sums) {
    padded = (points.size() + LANES - 1) / LANES * LANES;
    x = new float[padded];
    y = new float[padded];
    z = new float[padded];
    path = new float[padded];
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
}
