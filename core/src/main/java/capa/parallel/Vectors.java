package capa.parallel;

import java.util.concurrent.atomic.AtomicLong;
import jdk.incubator.vector.DoubleVector;

/**
 * Decides between the vector kernels and their scalar twins. {@code -Dcapa.kernel=scalar} forces
 * the twins.
 */
public final class Vectors {
  /**
   * About two seconds of the scalar kernels, in multiply-adds: what compiling the vector ones
   * costs.
   */
  private static final long SHORT_RUN = 8_000_000_000L;

  private static final AtomicLong SCALAR_ALLOWANCE = new AtomicLong();

  private Vectors() {}

  /**
   * Stays on the scalar kernels until this process has shown that it has enough work to repay the
   * vector ones.
   */
  public static void preferScalar() {
    SCALAR_ALLOWANCE.set(SHORT_RUN);
  }

  /** Whether to do this many multiply-adds on vectors. */
  public static boolean useFor(long multiplyAdds) {
    return !(SCALAR_ALLOWANCE.get() > 0 && SCALAR_ALLOWANCE.addAndGet(-multiplyAdds) > 0)
        && Probe.AVAILABLE;
  }

  /** A holder, so that a short run never loads the vector classes. */
  private static final class Probe {
    static final boolean AVAILABLE = probe();

    private static boolean probe() {
      try {
        return !"scalar".equals(System.getProperty("capa.kernel"))
            && DoubleVector.SPECIES_PREFERRED.length() > 1;
      } catch (LinkageError moduleAbsent) {
        return false;
      }
    }
  }
}
