package capa.runtime;

import capa.events.Event;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Admission control for memory. A job reserves its estimated peak before it starts, and waits while
 * the heap has no room for that.
 */
public final class SharedHeap {
  /** What jobs may use together. The rest is for records in transit, and for an embedded broker. */
  static final long CAPACITY = capacity(Runtime.getRuntime().maxMemory());

  /** Needs below this are not counted, so that a small job never waits for a large one. */
  private static final long NEGLIGIBLE = 8 << 20;

  private static final Semaphore MEBIBYTES = new Semaphore(mebibytes(CAPACITY), true);

  private SharedHeap() {}

  /**
   * The job's result. It is tried whatever its estimate, since no other user shares the process.
   */
  public static Event run(Job job) throws InterruptedException {
    return run(job.bytes(), job::run, Job::ranOutOfMemory);
  }

  /** Waits for room and runs the work. If memory runs out even so, runs it again with all of it. */
  static <T> T run(long bytes, Supplier<T> work, Predicate<T> ranOut) throws InterruptedException {
    int share = mebibytes(bytes);
    if (share > 0) {
      MEBIBYTES.acquire(share);
    }
    T result = releasing(share, work);
    return ranOut.test(result) && bytes < CAPACITY ? run(CAPACITY, work, ranOut) : result;
  }

  /** Runs the work only if there is room for it now. */
  static <T> Optional<T> tryRun(long bytes, Supplier<T> work) {
    int share = mebibytes(bytes);
    return MEBIBYTES.tryAcquire(share) ? Optional.of(releasing(share, work)) : Optional.empty();
  }

  private static <T> T releasing(int share, Supplier<T> work) {
    try {
      return work.get();
    } finally {
      MEBIBYTES.release(share);
    }
  }

  private static int mebibytes(long bytes) {
    return bytes < NEGLIGIBLE ? 0 : (int) (Math.min(bytes, CAPACITY) >> 20);
  }

  private static long capacity(long heap) {
    return heap - Math.min(heap * 2 / 5, 320L << 20);
  }
}
