package capa.parallel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.Supplier;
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
    // A stream would cut the pieces into a few fixed runs, and leave a core idle at the end.
    AtomicInteger next = new AtomicInteger();
    List<T> results = new ArrayList<>(Collections.nCopies(count, null));
    IntStream.range(0, Math.min(count, ForkJoinPool.getCommonPoolParallelism() + 1))
        .parallel()
        .forEach(
            thread -> {
              try {
                for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                  results.set(i, onBehalfOf(owner, piece, i));
                }
              } finally {
                // After a failure, the other threads start no further pieces.
                next.set(count);
              }
            });
    return results;
  }

  /** The results of two computations of different types. */
  public record Both<A, B>(A first, B second) {}

  /** Runs two computations of different types in parallel. */
  public static <A, B> Both<A, B> both(
      boolean worthThreads, Supplier<A> first, Supplier<B> second) {
    List<A> firsts = new ArrayList<>();
    List<B> seconds = new ArrayList<>();
    map(2, worthThreads, piece -> piece == 0 ? firsts.add(first.get()) : seconds.add(second.get()));
    return new Both<>(firsts.get(0), seconds.get(0));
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
