package capa.matrix;

import capa.parallel.Species;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The partial sums of {@link RealVectors#dot} on the Vector API. */
final class VectorDot {
  private static final int LANES = RealVectors.LANES;
  private static final VectorSpecies<Double> SPECIES = Species.DOUBLES;
  private static final Class<? extends DoubleVector> EXACT = DoubleVector.zero(SPECIES).getClass();

  private VectorDot() {}

  /** The sum over the first {@code end} entries, which fill whole sets of lanes. */
  static double sum(double[] a, double[] b, int end) {
    double[] sums = new double[LANES];
    for (int lane = 0; lane < LANES; lane += SPECIES.length()) {
      var sum = DoubleVector.zero(SPECIES);
      for (int i = lane; i < end; i += LANES) {
        sum =
            DoubleVector.fromArray(SPECIES, a, i)
                .mul(DoubleVector.fromArray(SPECIES, b, i))
                .add(sum);
      }
      EXACT.cast(sum).intoArray(sums, lane);
    }
    return ((sums[0] + sums[1]) + (sums[2] + sums[3]))
        + ((sums[4] + sums[5]) + (sums[6] + sums[7]));
  }
}
