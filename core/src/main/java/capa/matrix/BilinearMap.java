package capa.matrix;

import static java.lang.Math.fma;

import capa.parallel.Vectors;
import java.util.Arrays;

/**
 * A sparse bilinear map of two {@link Batch}es. Each entry of its result is a sum of products of a
 * left entry, or its conjugate, with a right entry. {@link VectorBilinearMap} sums in the same
 * order, and so gives the same bits.
 */
public final class BilinearMap {
  /** For each entry of the result, the index after its last term. */
  final int[] ends;

  /** For each term, where its factors begin, and the sign of the left one's imaginary part. */
  int[] lefts;

  int[] rights;
  double[] signs;
  private int count;

  /** Lists the terms of one entry of a result. */
  @FunctionalInterface
  public interface Terms {
    void list(int entry, BilinearMap map);
  }

  public BilinearMap(int entries, Terms terms) {
    ends = new int[entries];
    lefts = new int[4 * entries];
    rights = new int[lefts.length];
    signs = new double[lefts.length];
    for (int entry = 0; entry < entries; entry++) {
      terms.list(entry, this);
      ends[entry] = count;
    }
  }

  /** Adds a term to the entry that is being listed. */
  public void add(int left, boolean conjugate, int right) {
    if (count == lefts.length) {
      lefts = Arrays.copyOf(lefts, 2 * count);
      rights = Arrays.copyOf(rights, 2 * count);
      signs = Arrays.copyOf(signs, 2 * count);
    }
    lefts[count] = Batch.STRIDE * left;
    rights[count] = Batch.STRIDE * right;
    signs[count++] = conjugate ? -1 : 1;
  }

  /** A batch of the size of this map's result. */
  public Batch newResult() {
    return new Batch(ends.length);
  }

  /** Overwrites the result. */
  public void apply(Batch left, Batch right, Batch result) {
    apply(left, right, result, Vectors.useFor(4L * Batch.LANES * count));
  }

  void apply(Batch left, Batch right, Batch result, boolean vectors) {
    if (vectors) {
      VectorBilinearMap.apply(this, left.values, right.values, result.values);
      return;
    }
    for (int entry = 0; entry < ends.length; entry++) {
      for (int lane = 0; lane < Batch.LANES; lane++) {
        sum(entry, lane, left.values, right.values, result.values);
      }
    }
  }

  private void sum(int entry, int lane, double[] left, double[] right, double[] result) {
    double reRe = 0;
    double imIm = 0;
    double reIm = 0;
    double imRe = 0;
    for (int term = entry == 0 ? 0 : ends[entry - 1], end = ends[entry]; term < end; term++) {
      int a = lefts[term] + lane;
      int b = rights[term] + lane;
      double im = left[a + Batch.LANES] * signs[term];
      reRe = fma(left[a], right[b], reRe);
      imIm = fma(im, right[b + Batch.LANES], imIm);
      reIm = fma(left[a], right[b + Batch.LANES], reIm);
      imRe = fma(im, right[b], imRe);
    }
    result[Batch.STRIDE * entry + lane] = reRe - imIm;
    result[Batch.STRIDE * entry + lane + Batch.LANES] = reIm + imRe;
  }
}
