package capa.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Spreads independent pieces of a job over the cores, and stops them when the job's thread is
 * interrupted.
 */
public final class Work {
  private static final ThreadLocal<@Nullable Thread> OWNER = new ThreadLocal<>();

  private Work() {}

  /** The results of pieces 0 to count − 1, in that order however many threads computed them. */
  public static <T> List<T> map(int count, boolean worthThreads, IntFunction<T> piece) {
    if (count == 1 || !worthThreads) {
      List<T> results = new ArrayList<>(count);
      for (int i = 0; i < count; i++) {
        results.add(piece.apply(i));
      }
      return results;
    }
    Thread owner = owner();
    return IntStream.range(0, count).parallel().mapToObj(i -> onBehalfOf(owner, piece, i)).toList();
  }

  /** Throws if the thread that started the job has been interrupted. */
  public static void checkCancelled() {
    if (owner().isInterrupted()) {
      throw new CancellationException("the computation was interrupted");
    }
  }

  private static Thread owner() {
    Thread owner = OWNER.get();
    return owner == null ? Thread.currentThread() : owner;
  }

  private static <T> T onBehalfOf(Thread owner, IntFunction<T> piece, int index) {
    Thread previous = OWNER.get();
    OWNER.set(owner);
    try {
      return piece.apply(index);
    } finally {
      OWNER.set(previous);
    }
  }
}
