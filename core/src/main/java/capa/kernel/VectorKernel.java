package capa.kernel;

import capa.matrix.ComplexMatrix;
import capa.parallel.Species;
import capa.scene.Point;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel on the Vector API, written by the rules in {@link Vectors}. {@link ScalarKernel} gives
 * the same bits.
 */
final class VectorKernel implements Kernel {
  static final VectorSpecies<Double> SPECIES = Species.DOUBLES;
  private static final Class<? extends DoubleVector> EXACT = DoubleVector.zero(SPECIES).getClass();
  private static final int WIDTH = SPECIES.length();

  static final Kernel INSTANCE = new VectorKernel();

  @Override
  public String name() {
    return "vector-" + SPECIES.vectorBitSize();
  }

  @Override
  public void distances(Source source, Tile tile) {
    Point position = source.position();
    var x = DoubleVector.broadcast(SPECIES, position.x());
    var y = DoubleVector.broadcast(SPECIES, position.y());
    var z = DoubleVector.broadcast(SPECIES, position.z());
    var cyclesPerMetre = DoubleVector.broadcast(SPECIES, source.wavenumber() / (2 * Math.PI));
    var one = DoubleVector.broadcast(SPECIES, 1.0);
    var rounder = DoubleVector.broadcast(SPECIES, ROUNDER);
    var quarterTurn = DoubleVector.broadcast(SPECIES, Math.PI / 2);
    for (int i = 0; i < tile.padded; i += WIDTH) {
      var dx = DoubleVector.fromArray(SPECIES, tile.x, i).sub(x);
      var dy = DoubleVector.fromArray(SPECIES, tile.y, i).sub(y);
      var dz = DoubleVector.fromArray(SPECIES, tile.z, i).sub(z);
      var distance = dx.fma(dx, dy.fma(dy, dz.mul(dz))).sqrt();
      var cycles = distance.mul(cyclesPerMetre);
      EXACT.cast(one.div(distance)).intoArray(tile.reciprocal, i);
      EXACT
          .cast(cycles.add(rounder).sub(rounder).sub(cycles).mul(quarterTurn))
          .intoArray(tile.angle, i);
    }
  }

  @Override
  public void response(Tile tile, boolean decays, double[] re, double[] im) {
    double[] decay = decays ? tile.reciprocal : Tile.ONES;
    var one = DoubleVector.broadcast(SPECIES, 1.0);
    var sin3 = DoubleVector.broadcast(SPECIES, SIN3);
    var sin5 = DoubleVector.broadcast(SPECIES, SIN5);
    var sin7 = DoubleVector.broadcast(SPECIES, SIN7);
    var sin9 = DoubleVector.broadcast(SPECIES, SIN9);
    var sin11 = DoubleVector.broadcast(SPECIES, SIN11);
    var sin13 = DoubleVector.broadcast(SPECIES, SIN13);
    var sin15 = DoubleVector.broadcast(SPECIES, SIN15);
    var cos2 = DoubleVector.broadcast(SPECIES, COS2);
    var cos4 = DoubleVector.broadcast(SPECIES, COS4);
    var cos6 = DoubleVector.broadcast(SPECIES, COS6);
    var cos8 = DoubleVector.broadcast(SPECIES, COS8);
    var cos10 = DoubleVector.broadcast(SPECIES, COS10);
    var cos12 = DoubleVector.broadcast(SPECIES, COS12);
    var cos14 = DoubleVector.broadcast(SPECIES, COS14);
    var cos16 = DoubleVector.broadcast(SPECIES, COS16);
    for (int i = 0; i < tile.padded; i += WIDTH) {
      var angle = DoubleVector.fromArray(SPECIES, tile.angle, i);
      var t = angle.mul(angle);
      var sin = t.fma(sin15, sin13).fma(t, sin11).fma(t, sin9).fma(t, sin7);
      sin = sin.fma(t, sin5).fma(t, sin3).fma(t, one).mul(angle);
      var cos = t.fma(cos16, cos14).fma(t, cos12).fma(t, cos10).fma(t, cos8);
      cos = cos.fma(t, cos6).fma(t, cos4).fma(t, cos2).fma(t, one);
      var halfSin = sin.add(sin).mul(cos);
      var halfCos = cos.sub(sin).mul(cos.add(sin));
      var amplitude =
          DoubleVector.fromArray(SPECIES, tile.rootWeight, i)
              .mul(DoubleVector.fromArray(SPECIES, decay, i));
      EXACT.cast(halfCos.sub(halfSin).mul(halfCos.add(halfSin)).mul(amplitude)).intoArray(re, i);
      EXACT.cast(halfSin.add(halfSin).mul(halfCos).mul(amplitude)).intoArray(im, i);
    }
  }

  @Override
  public void derivatives(Source source, Tile tile, int row) {
    Frame frame = source.frame();
    var originX = DoubleVector.broadcast(SPECIES, frame.origin().x());
    var originY = DoubleVector.broadcast(SPECIES, frame.origin().y());
    var alongX = DoubleVector.broadcast(SPECIES, frame.along().x());
    var alongY = DoubleVector.broadcast(SPECIES, frame.along().y());
    var acrossXx = DoubleVector.broadcast(SPECIES, frame.acrossX().x());
    var acrossXy = DoubleVector.broadcast(SPECIES, frame.acrossX().y());
    var acrossYy = DoubleVector.broadcast(SPECIES, frame.acrossY().y());
    var originZ = DoubleVector.broadcast(SPECIES, frame.origin().z());
    var alongZ = DoubleVector.broadcast(SPECIES, frame.along().z());
    var acrossXz = DoubleVector.broadcast(SPECIES, frame.acrossX().z());
    var acrossYz = DoubleVector.broadcast(SPECIES, frame.acrossY().z());
    var range = DoubleVector.broadcast(SPECIES, frame.range());
    var inverseRange = DoubleVector.broadcast(SPECIES, 1 / frame.range());
    var k = DoubleVector.broadcast(SPECIES, source.wavenumber());
    var minusK = DoubleVector.broadcast(SPECIES, -source.wavenumber());
    var minusOne = DoubleVector.broadcast(SPECIES, -1.0);
    var minusHalf = DoubleVector.broadcast(SPECIES, -0.5);
    double[][] re = tile.re;
    double[][] im = tile.im;
    for (int i = 0; i < tile.padded; i += WIDTH) {
      var reciprocal = DoubleVector.fromArray(SPECIES, tile.reciprocal, i);
      var sx = originX.sub(DoubleVector.fromArray(SPECIES, tile.x, i));
      var sy = originY.sub(DoubleVector.fromArray(SPECIES, tile.y, i));
      var sz = originZ.sub(DoubleVector.fromArray(SPECIES, tile.z, i));
      var acrossX = sx.fma(acrossXx, sy.fma(acrossXy, sz.mul(acrossXz))).mul(reciprocal);
      var acrossY = sy.fma(acrossYy, sz.mul(acrossYz)).mul(reciprocal);
      var rough = sx.fma(alongX, sy.fma(alongY, sz.fma(alongZ, range))).fma(reciprocal, minusOne);
      var along = acrossX.fma(acrossX, acrossY.fma(acrossY, rough.mul(rough))).mul(minusHalf);
      var spreading = inverseRange.sub(reciprocal);
      var valueRe = DoubleVector.fromArray(SPECIES, re[row], i);
      var valueIm = DoubleVector.fromArray(SPECIES, im[row], i);
      var slopeRe = valueIm.mul(k).sub(valueRe.mul(reciprocal));
      var slopeIm = valueRe.mul(minusK).sub(valueIm.mul(reciprocal));
      EXACT.cast(along.fma(slopeRe, spreading.mul(valueRe))).intoArray(re[row + 1], i);
      EXACT.cast(along.fma(slopeIm, spreading.mul(valueIm))).intoArray(im[row + 1], i);
      EXACT.cast(acrossX.mul(slopeRe)).intoArray(re[row + 2], i);
      EXACT.cast(acrossX.mul(slopeIm)).intoArray(im[row + 2], i);
      EXACT.cast(acrossY.mul(slopeRe)).intoArray(re[row + 3], i);
      EXACT.cast(acrossY.mul(slopeIm)).intoArray(im[row + 3], i);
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
      var xRe = DoubleVector.broadcast(SPECIES, re);
      var minusXIm = DoubleVector.broadcast(SPECIES, -im);
      var signedRe = DoubleVector.broadcast(SPECIES, sign * re);
      var signedIm = DoubleVector.broadcast(SPECIES, sign * im);
      for (int end = Math.min(tile.padded, i + ny - y); i < end; i += WIDTH) {
        var a = DoubleVector.fromArray(SPECIES, yRe, shift + i);
        var b = DoubleVector.fromArray(SPECIES, yIm, shift + i);
        EXACT.cast(a.fma(xRe, b.mul(minusXIm))).intoArray(tile.factorRe, i);
        EXACT.cast(a.fma(signedIm, b.mul(signedRe))).intoArray(tile.factorIm, i);
      }
    }
  }

  @Override
  public void applyFactors(Tile tile, int from, int to) {
    double[] fromRe = tile.re[from];
    double[] fromIm = tile.im[from];
    double[] toRe = tile.re[to];
    double[] toIm = tile.im[to];
    for (int i = 0; i < tile.padded; i += WIDTH) {
      var re = DoubleVector.fromArray(SPECIES, fromRe, i);
      var im = DoubleVector.fromArray(SPECIES, fromIm, i);
      var factorRe = DoubleVector.fromArray(SPECIES, tile.factorRe, i);
      var factorIm = DoubleVector.fromArray(SPECIES, tile.factorIm, i);
      EXACT.cast(re.mul(factorRe).sub(im.mul(factorIm))).intoArray(toRe, i);
      EXACT.cast(re.fma(factorIm, im.mul(factorRe))).intoArray(toIm, i);
    }
  }

  @Override
  public void productRule(Tile tile, int row, Tile other, int otherRow, double[] rotation) {
    VectorRowProducts.productRule(tile, row, other, otherRow, rotation);
  }

  @Override
  public void modulate(Tile tile, int row, ComplexMatrix weights, int to) {
    VectorRowProducts.modulate(tile, row, weights, to);
  }

  @Override
  public void innerProduct(Tile tile, int left, int right) {
    double[] leftRe = tile.re[left];
    double[] leftIm = tile.im[left];
    double[] rightRe = tile.re[right];
    double[] rightIm = tile.im[right];
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      match(leftRe, leftIm, rightRe, rightIm, tile, lane);
    }
  }

  private static void match(
      double[] leftRe, double[] leftIm, double[] rightRe, double[] rightIm, Tile tile, int lane) {
    var zero = DoubleVector.zero(SPECIES);
    var reRe = zero;
    var imIm = reRe;
    var reIm = reRe;
    var imRe = reRe;
    var energy = reRe;
    int end = tile.padded;
    for (int i = lane; i < end; i += LANES) {
      var re = DoubleVector.fromArray(SPECIES, leftRe, i);
      var im = DoubleVector.fromArray(SPECIES, leftIm, i);
      var otherRe = DoubleVector.fromArray(SPECIES, rightRe, i);
      var otherIm = DoubleVector.fromArray(SPECIES, rightIm, i);
      reRe = re.fma(otherRe, reRe);
      imIm = im.fma(otherIm, imIm);
      reIm = re.fma(otherIm, reIm);
      imRe = im.fma(otherRe, imRe);
      energy = re.fma(re, im.mul(im)).add(energy);
    }
    EXACT.cast(EXACT.cast(reRe).add(imIm)).intoArray(tile.partials, lane);
    EXACT.cast(EXACT.cast(reIm).sub(imRe)).intoArray(tile.partials, LANES + lane);
    EXACT.cast(energy).intoArray(tile.partials, 2 * LANES + lane);
  }

  @Override
  public void products(Tile tile, int left, int height, int c, int d) {
    if (WIDTH == LANES && height == BLOCK_HEIGHT) {
      WideProducts.run(tile, left, c, d);
      return;
    }
    for (int row = 0; row < height; row += 2) {
      for (int lane = 0; lane < LANES; lane += WIDTH) {
        twoByTwo(
            tile,
            left + row,
            left + Math.min(row + 1, height - 1),
            c,
            d,
            lane,
            4 * LANES * row + lane);
      }
    }
  }

  private static void twoByTwo(Tile tile, int a, int b, int c, int d, int lane, int offset) {
    double[] rowAr = tile.re[a];
    double[] rowAi = tile.im[a];
    double[] rowBr = tile.re[b];
    double[] rowBi = tile.im[b];
    double[] rowCr = tile.re[c];
    double[] rowCi = tile.im[c];
    double[] rowDr = tile.re[d];
    double[] rowDi = tile.im[d];
    var zero = DoubleVector.zero(SPECIES);
    var acRe = zero;
    var acIm = acRe;
    var adRe = acRe;
    var adIm = acRe;
    var bcRe = acRe;
    var bcIm = acRe;
    var bdRe = acRe;
    var bdIm = acRe;
    int end = tile.padded;
    for (int i = lane; i < end; i += LANES) {
      var ar = DoubleVector.fromArray(SPECIES, rowAr, i);
      var ai = DoubleVector.fromArray(SPECIES, rowAi, i);
      var br = DoubleVector.fromArray(SPECIES, rowBr, i);
      var bi = DoubleVector.fromArray(SPECIES, rowBi, i);
      var cr = DoubleVector.fromArray(SPECIES, rowCr, i);
      var ci = DoubleVector.fromArray(SPECIES, rowCi, i);
      var dr = DoubleVector.fromArray(SPECIES, rowDr, i);
      var di = DoubleVector.fromArray(SPECIES, rowDi, i);
      var minusAi = ai.neg();
      var minusBi = bi.neg();
      acRe = ai.fma(ci, ar.fma(cr, acRe));
      acIm = minusAi.fma(cr, ar.fma(ci, acIm));
      adRe = ai.fma(di, ar.fma(dr, adRe));
      adIm = minusAi.fma(dr, ar.fma(di, adIm));
      bcRe = bi.fma(ci, br.fma(cr, bcRe));
      bcIm = minusBi.fma(cr, br.fma(ci, bcIm));
      bdRe = bi.fma(di, br.fma(dr, bdRe));
      bdIm = minusBi.fma(dr, br.fma(di, bdIm));
    }
    double[] partials = tile.partials;
    EXACT.cast(acRe).intoArray(partials, offset);
    EXACT.cast(acIm).intoArray(partials, LANES + offset);
    EXACT.cast(adRe).intoArray(partials, 2 * LANES + offset);
    EXACT.cast(adIm).intoArray(partials, 3 * LANES + offset);
    EXACT.cast(bcRe).intoArray(partials, 4 * LANES + offset);
    EXACT.cast(bcIm).intoArray(partials, 5 * LANES + offset);
    EXACT.cast(bdRe).intoArray(partials, 6 * LANES + offset);
    EXACT.cast(bdIm).intoArray(partials, 7 * LANES + offset);
  }
}
