package capa.parallel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicLong;
import jdk.incubator.vector.DoubleVector;

/**
 * Decides between the vector kernels and their scalar equivalents. {@code -Dcapa.kernel=scalar}
 * forces the scalar ones.
 *
 * <p>Two rules keep Java 17 from putting a kernel's vectors on the heap, which makes it ten times
 * slower. No vector crosses a method boundary. And a vector is cast to its exact class before it is
 * stored, and before a method is called on one that a loop carries, since the compiler otherwise
 * learns the class too late in some runs.
 */
public final class Vectors {
  /**
   * The multiply-adds that the scalar kernels do in under a second, which is about what compiling
   * the vector ones costs.
   */
  private static final long SHORT_RUN = 1_000_000_000L;

  /** Back-projection has few vector loops of its own, which this many samples already repay. */
  private static final long SHORT_PROJECTION = 10_000_000;

  private static final AtomicLong SCALAR_ALLOWANCE = new AtomicLong();
  private static final AtomicLong PROJECTION_ALLOWANCE = new AtomicLong();

  private Vectors() {}

  /**
   * Stays on the scalar kernels until this process has shown that it has enough work to repay the
   * vector ones.
   */
  public static void preferScalar() {
    SCALAR_ALLOWANCE.set(SHORT_RUN);
    PROJECTION_ALLOWANCE.set(SHORT_PROJECTION);
  }

  /** Turns to the vector kernels at once if this many multiply-adds to come will repay them. */
  public static void expect(double multiplyAdds) {
    if (multiplyAdds > SHORT_RUN) {
      SCALAR_ALLOWANCE.set(0);
    }
  }

  /** The same for this many samples that are about to be back-projected. */
  public static void expectToProject(double samples) {
    if (samples > SHORT_PROJECTION) {
      PROJECTION_ALLOWANCE.set(0);
    }
  }

  /** Whether to do this many multiply-adds on vectors. */
  public static boolean useFor(long multiplyAdds) {
    return exceeds(SCALAR_ALLOWANCE, multiplyAdds);
  }

  /** Whether to back-project this many samples on vectors. */
  public static boolean useToProject(long samples) {
    return exceeds(PROJECTION_ALLOWANCE, samples);
  }

  private static boolean exceeds(AtomicLong allowance, long work) {
    return !(allowance.get() > 0 && allowance.addAndGet(-work) > 0) && Probe.AVAILABLE;
  }

  /** A lazy holder class, so that a short run never loads the vector classes. */
  private static final class Probe {
    static final boolean AVAILABLE = probe();

    private static boolean probe() {
      try {
        return !"scalar".equals(System.getProperty("capa.kernel"))
            && optimises()
            && DoubleVector.SPECIES_PREFERRED.length() > 1;
      } catch (LinkageError moduleAbsent) {
        return false;
      }
    }

    /**
     * Only the optimising compiler turns the Vector API into vector instructions. Without it each
     * operation allocates an array, and the vector kernels are 17 times slower than the scalar
     * ones.
     */
    private static boolean optimises() {
      String info = System.getProperty("java.vm.info", "");
      return !info.contains("interpreted") && !info.contains("emulated-client") && reachesTopTier();
    }

    private static boolean reachesTopTier() {
      try {
        HotSpotDiagnosticMXBean vm =
            ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        return vm.getVMOption("UseCompiler").getValue().equals("true")
            && (vm.getVMOption("TieredCompilation").getValue().equals("false")
                || vm.getVMOption("TieredStopAtLevel").getValue().equals("4"));
      } catch (LinkageError | IllegalArgumentException cannotBeAsked) {
        return true;
      }
    }
  }
}
