package capa.kernel;

import capa.parallel.Vectors;

/** Selects the vector or the scalar kernel, as {@link Vectors} decides. */
public final class Kernels {
  private static final Kernel SCALAR = new ScalarKernel();

  private Kernels() {}

  /** The name of the kernel now in use. */
  public static String name() {
    return forWork(0).name();
  }

  static Kernel forWork(long multiplyAdds) {
    return Vectors.useFor(multiplyAdds) ? VectorKernel.INSTANCE : SCALAR;
  }
}
