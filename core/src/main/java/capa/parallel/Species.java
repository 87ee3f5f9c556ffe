package capa.parallel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector width of the double-precision kernels. Only they may load this class. */
public final class Species {
  /** The widest vectors of this machine, up to the eight lanes that arrays are padded to. */
  public static final VectorSpecies<Double> DOUBLES =
      DoubleVector.SPECIES_PREFERRED.length() > DoubleVector.SPECIES_512.length()
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;

  private Species() {}
}
