package capa.kernel;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Chooses the kernel: the vector one where the JVM offers it, unless {@code -Dcapa.kernel=scalar}.
 */
public final class Kernels {
  /** About a second of the scalar kernel, in multiply-adds: what compiling the vector one costs. */
  private static final long SHORT_RUN = 1_500_000_000L;

  private static final Kernel SCALAR = new ScalarKernel();
  private static final AtomicLong SCALAR_ALLOWANCE = new AtomicLong();

  private Kernels() {}

  /**
   * Stays on the scalar kernel until this process has shown that it has enough work to repay the
   * vector one.
   */
  public static void preferScalar() {
    SCALAR_ALLOWANCE.set(SHORT_RUN);
  }

  /** The name of the kernel now in use. */
  public static String name() {
    return forWork(0).name();
  }

  static Kernel forWork(long multiplyAdds) {
    return SCALAR_ALLOWANCE.get() > 0 && SCALAR_ALLOWANCE.addAndGet(-multiplyAdds) > 0
        ? SCALAR
        : Fastest.KERNEL;
  }

  /** A holder, so that a short run never loads the vector classes. */
  private static final class Fastest {
    static final Kernel KERNEL = choose();

    private static Kernel choose() {
      if ("scalar".equals(System.getProperty("capa.kernel"))) {
        return SCALAR;
      }
      try {
        return VectorKernel.isAccelerated() ? new VectorKernel() : SCALAR;
      } catch (LinkageError moduleAbsent) {
        return SCALAR;
      }
    }
  }
}
