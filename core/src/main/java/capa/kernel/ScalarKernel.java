package capa.kernel;

import static java.lang.Math.fma;

import capa.matrix.ComplexMatrix;
import capa.scene.Point;

/**
 * The kernel in plain Java. It is the fallback, and is also the quicker one in a process that ends
 * before the JIT compiler has done its work.
 */
final class ScalarKernel implements Kernel {
  @Override
  public String name() {
    return "scalar";
  }

  @Override
  public void distances(Source source, Tile tile) {
    Point position = source.position();

    double cyclesPerMetre = source.wavenumber() / (2 * Math.PI);
    for (int i = 0; i < tile.padded; i++) {
      double dx = tile.x[i] - position.x();
      double dy = tile.y[i] - position.y();
      double dz = tile.z[i] - position.z();
      double distance = Math.sqrt(fma(dx, dx, fma(dy, dy, dz * dz)));
      double cycles = distance * cyclesPerMetre;
      tile.reciprocal[i] = 1 / distance;
      tile.angle[i] = (cycles + ROUNDER - ROUNDER - cycles) * (Math.PI / 2);
    }
  }

  @Override
  public void response(Tile tile, boolean decays, double[] re, double[] im) {
    for (int i = 0; i < tile.padded; i++) {
      double angle = tile.angle[i];
      double t = angle * angle;
      double sin = fma(fma(fma(fma(t, SIN15, SIN13), t, SIN11), t, SIN9), t, SIN7);
      sin = fma(fma(fma(sin, t, SIN5), t, SIN3), t, 1) * angle;
      double cos = fma(fma(fma(fma(t, COS16, COS14), t, COS12), t, COS10), t, COS8);
      cos = fma(fma(fma(fma(cos, t, COS6), t, COS4), t, COS2), t, 1);
      double halfSin = (sin + sin) * cos;
      double halfCos = (cos - sin) * (cos + sin);
      double amplitude = decays ? tile.rootWeight[i] * tile.reciprocal[i] : tile.rootWeight[i];
      re[i] = (halfCos - halfSin) * (halfCos + halfSin) * amplitude;
      im[i] = (halfSin + halfSin) * halfCos * amplitude;
    }
  }

  @Override
  public void derivatives(Source source, Tile tile, int row) {
    Frame frame = source.frame();
    double k = source.wavenumber();
    double[][] re = tile.re;
    double[][] im = tile.im;
    for (int i = 0; i < tile.padded; i++) {
      double reciprocal = tile.reciprocal[i];
      double sx = frame.origin().x() - tile.x[i];
      double sy = frame.origin().y() - tile.y[i];
      double sz = frame.origin().z() - tile.z[i];
      double acrossX =
          fma(sx, frame.acrossX().x(), fma(sy, frame.acrossX().y(), sz * frame.acrossX().z()))
              * reciprocal;
      double acrossY = fma(sy, frame.acrossY().y(), sz * frame.acrossY().z()) * reciprocal;
      double depth = fma(sz, frame.along().z(), frame.range());
      double rough =
          fma(fma(sx, frame.along().x(), fma(sy, frame.along().y(), depth)), reciprocal, -1);
      // For unit vectors, cos θ − 1 = −|difference|² / 2, and this form suffers no cancellation.
      double along = fma(acrossX, acrossX, fma(acrossY, acrossY, rough * rough)) * -0.5;
      double spreading = 1 / frame.range() - reciprocal;
      double valueRe = re[row][i];
      double valueIm = im[row][i];
      double slopeRe = valueIm * k - valueRe * reciprocal;
      double slopeIm = valueRe * -k - valueIm * reciprocal;
      re[row + 1][i] = fma(along, slopeRe, spreading * valueRe);
      im[row + 1][i] = fma(along, slopeIm, spreading * valueIm);
      re[row + 2][i] = acrossX * slopeRe;
      im[row + 2][i] = acrossX * slopeIm;
      re[row + 3][i] = acrossY * slopeRe;
      im[row + 3][i] = acrossY * slopeIm;
    }
  }

  @Override
  public void factors(Tile tile, FilonFactors factors, int pair, double sign) {
    double[] yRe = factors.alongY().re();
    double[] yIm = factors.alongY().im();
    int ny = factors.alongY().columns();
    int x = pair * factors.alongX().columns() + tile.start / ny;
    for (int i = 0, y = tile.start % ny; i < tile.padded; x++, y = 0) {
      double re = factors.alongX().re()[x];
      double im = factors.alongX().im()[x];
      int shift = pair * ny + y - i;
      for (int end = Math.min(tile.padded, i + ny - y); i < end; i++) {
        tile.factorRe[i] = fma(yRe[shift + i], re, yIm[shift + i] * -im);
        tile.factorIm[i] = fma(yRe[shift + i], sign * im, yIm[shift + i] * (sign * re));
      }
    }
  }

  @Override
  public void applyFactors(Tile tile, int from, int to) {
    double[] fromRe = tile.re[from];
    double[] fromIm = tile.im[from];
    double[] toRe = tile.re[to];
    double[] toIm = tile.im[to];
    for (int i = 0; i < tile.padded; i++) {
      double re = fromRe[i];
      double im = fromIm[i];
      toRe[i] = re * tile.factorRe[i] - im * tile.factorIm[i];
      toIm[i] = fma(re, tile.factorIm[i], im * tile.factorRe[i]);
    }
  }

  @Override
  public void productRule(Tile tile, int row, Tile other, int otherRow, double[] rotation) {
    for (int i = 0; i < tile.padded; i++) {
      double re = tile.re[row][i];
      double im = tile.im[row][i];
      double otherRe = other.re[otherRow][i];
      double otherIm = other.im[otherRow][i];
      double firstRe = other.re[otherRow + 1][i];
      double firstIm = other.im[otherRow + 1][i];
      double secondRe = other.re[otherRow + 2][i];
      double secondIm = other.im[otherRow + 2][i];
      double thirdRe = other.re[otherRow + 3][i];
      double thirdIm = other.im[otherRow + 3][i];
      for (int axis = 0; axis < 3; axis++) {
        double a = rotation[3 * axis];
        double b = rotation[3 * axis + 1];
        double c = rotation[3 * axis + 2];
        double turnedRe = fma(a, firstRe, fma(b, secondRe, c * thirdRe));
        double turnedIm = fma(a, firstIm, fma(b, secondIm, c * thirdIm));
        double ownRe = tile.re[row + 1 + axis][i];
        double ownIm = tile.im[row + 1 + axis][i];
        tile.re[row + 1 + axis][i] =
            fma(ownRe, otherRe, re * turnedRe) - fma(ownIm, otherIm, im * turnedIm);
        tile.im[row + 1 + axis][i] =
            fma(ownRe, otherIm, fma(ownIm, otherRe, fma(re, turnedIm, im * turnedRe)));
      }
      tile.re[row][i] = re * otherRe - im * otherIm;
      tile.im[row][i] = fma(re, otherIm, im * otherRe);
    }
  }

  @Override
  public void modulate(Tile tile, int row, ComplexMatrix weights, int to) {
    for (int i = 0; i < tile.padded; i++) {
      double sumRe = 0;
      double sumIm = 0;
      for (int p = 0; p < weights.re().length; p++) {
        double function = tile.re[to + p][i];
        sumRe = fma(function, weights.re()[p], sumRe);
        sumIm = fma(function, weights.im()[p], sumIm);
        tile.re[to + p][i] = function * tile.re[row][i];
        tile.im[to + p][i] = function * tile.im[row][i];
      }
      tile.factorRe[i] = sumRe;
      tile.factorIm[i] = sumIm;
    }
  }

  @Override
  public void innerProduct(Tile tile, int left, int right) {
    double[] leftRe = tile.re[left];
    double[] leftIm = tile.im[left];
    double[] rightRe = tile.re[right];
    double[] rightIm = tile.im[right];
    for (int lane = 0; lane < LANES; lane++) {
      double reRe = 0;
      double imIm = 0;
      double reIm = 0;
      double imRe = 0;
      double energy = 0;
      for (int i = lane; i < tile.padded; i += LANES) {
        reRe = fma(leftRe[i], rightRe[i], reRe);
        imIm = fma(leftIm[i], rightIm[i], imIm);
        reIm = fma(leftRe[i], rightIm[i], reIm);
        imRe = fma(leftIm[i], rightRe[i], imRe);
        energy += fma(leftRe[i], leftRe[i], leftIm[i] * leftIm[i]);
      }
      tile.partials[lane] = reRe + imIm;
      tile.partials[LANES + lane] = reIm - imRe;
      tile.partials[2 * LANES + lane] = energy;
    }
  }

  @Override
  public void products(Tile tile, int left, int height, int c, int d) {
    for (int row = 0; row < height; row++) {
      for (int lane = 0; lane < LANES; lane++) {
        oneByTwo(tile, left + row, c, d, lane, 4 * LANES * row + lane);
      }
    }
  }

  /** Computes four sums at once, since a single sum would wait for its previous multiply-add. */
  private static void oneByTwo(Tile tile, int left, int c, int d, int lane, int offset) {
    double[] leftRe = tile.re[left];
    double[] leftIm = tile.im[left];
    double[] rowCr = tile.re[c];
    double[] rowCi = tile.im[c];
    double[] rowDr = tile.re[d];
    double[] rowDi = tile.im[d];
    double sumCr = 0;
    double sumCi = 0;
    double sumDr = 0;
    double sumDi = 0;
    for (int i = lane; i < tile.padded; i += LANES) {
      double re = leftRe[i];
      double im = leftIm[i];
      sumCr = fma(im, rowCi[i], fma(re, rowCr[i], sumCr));
      sumCi = fma(-im, rowCr[i], fma(re, rowCi[i], sumCi));
      sumDr = fma(im, rowDi[i], fma(re, rowDr[i], sumDr));
      sumDi = fma(-im, rowDr[i], fma(re, rowDi[i], sumDi));
    }
    tile.partials[offset] = sumCr;
    tile.partials[offset + LANES] = sumCi;
    tile.partials[offset + 2 * LANES] = sumDr;
    tile.partials[offset + 3 * LANES] = sumDi;
  }
}
